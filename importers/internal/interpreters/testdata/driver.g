# Runs programs as run_test.go describes.
CallFuncList(function()
  local settings, names, number, name, input, statements, rows;
  settings := GAPInfo.SystemEnvironment;
  names := SplitString(settings.NAMES, " ");
  SetPrintFormattingStatus("*stdout*", false);
  for number in [0 .. Int(settings.COUNT) - 1] do
    for name in Filtered(names, IsBoundGlobal) do
      UnbindGlobal(name);
    od;
    input := InputTextFile(Concatenation(String(number), settings.ENDING));
    statements := READ_ALL_COMMANDS(input, false, false, false);
    CloseStream(input);
    if ForAll(statements, statement -> statement[1]) then
      Print("\n@ ", number, "\n");
      for name in Filtered(names, IsBoundGlobal) do
        rows := ValueGlobal(name);
        if IsList(rows) and Length(rows) > 0 and ForAll(rows, row -> IsList(row) and Length(row) = Length(rows[1])) then
          Print("@ ", number, " ", name, " ", Length(rows[1]), " ", JoinStringsWithSeparator(Concatenation(rows), " "), "\n");
        fi;
      od;
    fi;
  od;
  Print("\n@ end\n");
end, []);
QUIT;
