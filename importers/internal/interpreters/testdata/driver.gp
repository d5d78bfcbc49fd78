\\ Runs programs as run_test.go describes. The names f and g are for their functions.
{
my(names = strsplit(getenv("NAMES"), " "), reset = strjoin([Str(name, "='", name) | name <- concat(names, ["f", "g", "v", "L", "note"])], ";"));
my(isRow = row -> type(row) == "t_VEC" || type(row) == "t_COL");
my(word = entry -> strjoin(strsplit(if(type(entry) == "t_REAL", strprintf("%.20e", entry), Str(entry)), " ")));
for(number = 0, eval(getenv("COUNT")) - 1,
  eval(reset);
  iferr(read(Str(number, getenv("ENDING"))), failure, next);
  print("\n@ ", number);
  foreach(names, name,
    my(rows = eval(name));
    if(type(rows) == "t_MAT", rows = if(#rows, Vec(rows~), []));
    if(isRow(rows) && #rows && #select(row -> isRow(row) && #row == #rows[1], rows) == #rows,
      print("@ ", number, " ", name, " ", #rows[1], " ", strjoin(apply(word, concat([Vec(row) | row <- rows])), " ")))));
print("\n@ end");
}
quit
