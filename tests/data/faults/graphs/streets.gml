Creator	"yFiles"
Version	"2.18"
graph
[
	hierarchic	1
	label	""
	directed	1
	node
	[
		id	0
		label	"Gro&szlig;e Stra&szlig;e"
		graphics
		[
			x	120.0
			y	-45.5
			type	"rectangle"
			fill	"#FFCC00"
		]
		LabelGraphics
		[
			text	"Gro&szlig;e Stra&szlig;e"
			fontSize	12
		]
	]
	node
	[
		id	1
		label	"Caf&eacute; &amp; Bar"
	]
	node
	[
		id	2
		label	"Nord&#8211;S&uuml;d"
	]
	edge
	[
		source	0
		target	1
		graphics
		[
			fill	"#000000"
			targetArrow	"standard"
			Line
			[
				point [ x 120.0 y -45.5 ]
			]
		]
	]
	edge
	[
		source	2
		target	0
	]
]
