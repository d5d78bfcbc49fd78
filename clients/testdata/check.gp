\\ Tests latcat.gp against GP's own arithmetic.
read("latcat.gp");
must(holds, what) = if (!holds, print("failed: ", what); quit(1));
fails(f, words) = iferr(f(); 0, E, #strsplit(Str(E), words) > 1);

latcat_open("it's mine.latcat");
G = [4, 1; 1, 6]; U = [10^40 + 1, 10^40; 1, 1]; H = U~ * G * U;
must(latcat_lookup(G) === 0, "an unknown lattice");
name = "a \"name\"); quit(1); \\ é";
must(!mapget(latcat_add(G, name), "known") && mapget(latcat_add(H), "known"), "add");
found = latcat_lookup(H); T = mapget(found, "transform");
must(mapget(found, "names") == [name] && T~ * H * T == mapget(found, "gram"), "lookup");
must(mapget(latcat_lookup([2, 1; 1, 2]), "label") == "A2", "a built-in lattice");

setrand(1);
{
for (n = 1, 6,
  my(B = matrix(n, n, i, j, random(3) - 1), A = B~ * B + 1, [order, generators] = latcat_aut(A));
  must(order == qfauto(A)[1], "the order");
  foreach(generators, g, must(g~ * A * g == A, "a generator")));
}
T = latcat_iso(G / 3, H / 3);
must(T~ * G * T == H && latcat_iso(G, 2 * G) === 0, "iso");
must(latcat_iso(G, [4, -1; -1, 6], 1) === 0, "proper");
must(mapget(latcat_canon(-H / 7), "gram") == -mapget(found, "gram") / 7, "canon");
must(latcat_aut([matid(2), [1, 0; 0, 0]])[1] == 4, "a further form");
must(latcat_dedup([G, Mat(5), H]) == [[1, 3], [2]] && latcat_dedup([]) == [], "dedup");

must(fails(() -> latcat_aut([1, 2; 2, 1]), "definite"), "an indefinite form");
must(fails(() -> latcat_aut([1.5, 0; 0, 1]), "not an integer"), "a real number");
must(fails(() -> latcat_dedup([G, [1, 2; 3, 4]]), "lattice 2"), "a bad member");
must(latcat_aut(G)[1] == 2, "a call after errors");
latcat_open("", "--timeout 1ns");
must(fails(() -> latcat_aut(matrix(60, 60, i, j, 1 + (i == j))), "undecided"), "undecided");
print("all passed");
quit;
