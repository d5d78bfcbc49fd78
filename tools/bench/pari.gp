\\ PARI's side of the benchmark. A file has one positive definite matrix on each line.

lllforms(path) = [qfeval(M, qflllgram(M)) | M <- readvec(path)];

aut(path) = my(forms = lllforms(path)); for (i = 1, #forms, print(qfauto(forms[i] / content(forms[i]))[1]));

\\ Sorting brings forms with one determinant and one start of the theta series together.
\\ Only those are compared. As in latcat, each class also gets its group.
dedup(path, depth) =
{
  my(forms = lllforms(path), invariants, order, representatives, total = 0);
  invariants = [concat(matdet(F), Vec(qfrep(F, depth))) | F <- forms];
  order = vecsort(invariants, lex, 1);
  for (k = 1, #order,
    my(F = forms[order[k]], j = 1);
    if (k == 1 || invariants[order[k]] != invariants[order[k - 1]], representatives = List());
    while (j <= #representatives && !qfisom(representatives[j], F), j++);
    if (j > #representatives,
      listput(representatives, qfisominit(F));
      qfauto(representatives[j]);
      total++));
  print(total);
}

\\ Here each line is a list of symmetric forms, of which the first is positive definite.
autpairs(path) = foreach(readvec(path), P, my(U = qflllgram(P[1])); print(qfauto([qfeval(F, U) | F <- P])[1]));
