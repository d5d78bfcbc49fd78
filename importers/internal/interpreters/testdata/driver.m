% Runs programs as run_test.go describes. A program's variables are local to run_program.
1;

function run_program(number_, names_)
  try % eval is several times faster than source
    eval(fileread(sprintf("%d%s", number_, getenv("ENDING"))));
  catch
    return;
  end
  printf("\n@ %d\n", number_);
  for name_ = names_(isfield(cell2struct(who(), who()), names_))
    rows_ = eval(name_{1});
    if (isnumeric(rows_) || islogical(rows_)) && isreal(rows_) && !isscalar(rows_)
      printf("@ %d %s %d%s\n", number_, name_{1}, size(rows_, 2), sprintf(" %.17e", full(rows_).'));
    end
  end
end

warning("off", "all");
names = strsplit(getenv("NAMES"));
for number = 0:str2double(getenv("COUNT")) - 1
  run_program(number, names);
  % These are the functions that the table defines.
  clear -f f inv eye
  clear -global
end
printf("\n@ end\n");
