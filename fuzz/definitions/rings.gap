# Two rings of two-sided tokens, and a dial.
a := (1,3,5)(2,4,6)(11,12);
b := (5,7,9,6,8,10);
unused := (1,2);
Gen := [a, b];
ip := [[1,3],[2,4],[7,8]];
Size(Group(Gen));
