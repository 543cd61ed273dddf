graph [
  name "a [graph]"
  node [
    id 0
    label "Ann Lee"
  ]
  node [
    id 1
    label "Zo&#235;"
    pos [
      x 1.0
      y +INF
    ]
  ]
  node [
    id 2
    label "R&#38;D <1>"
  ]
  node [
    id 3
    label "O'Neil"
  ]
  node [
    id 4
    label "&#26481;&#20140;"
  ]
  node [
    id 5
    label "Doe, J."
  ]
  node [
    id 6
    label "x#1"
  ]
  node [
    id 7
    label "7"
  ]
  node [
    id 8
    label "&#216;re"
  ]
  node [
    id 9
    label "end"
  ]
  edge [
    source 0
    target 7
    weight 6.49
    kind "a, b"
  ]
  edge [
    source 0
    target 1
    weight 2.06
    kind "a, b"
  ]
  edge [
    source 0
    target 4
    weight 8.51
    kind "a, b"
  ]
  edge [
    source 1
    target 9
    weight 8.11
    kind "a, b"
  ]
  edge [
    source 2
    target 8
    weight 0.28
    kind "a, b"
  ]
  edge [
    source 2
    target 6
    weight 0.23
    kind "a, b"
  ]
  edge [
    source 2
    target 3
    weight 4.87
    kind "a, b"
  ]
  edge [
    source 2
    target 9
    weight 8.45
    kind "a, b"
  ]
  edge [
    source 2
    target 7
    weight 3.43
    kind "a, b"
  ]
  edge [
    source 3
    target 9
    weight 1.95
    kind "a, b"
  ]
  edge [
    source 4
    target 8
    weight 3.8
    kind "a, b"
  ]
  edge [
    source 5
    target 9
    weight 0.26
    kind "a, b"
  ]
  edge [
    source 6
    target 8
    weight 2.0
    kind "a, b"
  ]
  edge [
    source 6
    target 9
    weight 3.94
    kind "a, b"
  ]
  edge [
    source 7
    target 9
    weight 4.46
    kind "a, b"
  ]
  edge [
    source 7
    target 8
    weight 2.1
    kind "a, b"
  ]
]
