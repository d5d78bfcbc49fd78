\\ latcat from PARI/GP, on Linux or macOS. Save this as latcat.gp, and read("latcat.gp").
\\
\\   latcat_lookup(G)       0, or a Map with label, names, id, gram, aut_order and transform
\\   latcat_add(G, {name})  the same Map, once the class is stored; "known" is 0 if it was new
\\   latcat_aut(G)          [order, generators], as qfauto
\\   latcat_iso(A, B)       0, or a matrix U with U~ * A * U == B
\\   latcat_canon(G)        a Map with id, gram, aut_order and transform
\\   latcat_dedup(v)        for each class, the positions in v of its members
\\
\\ G is a definite rational matrix, or a vector [G, F1, ...] with forms to preserve. The last
\\ four take a last argument 1 for transforms of determinant +1 alone. Whatever is wrong or
\\ undecided is an error. The first call starts a process, which then stays open; to choose
\\ its catalogue or budgets, call latcat_open("my.latcat", "--timeout 10m") before.

\\ The pipes to and from the process, or 0; the number of the last request; the shell command.
if (type(latcat_pipes) == "t_POL", latcat_pipes = 0; latcat_serial = 0; latcat_command = "latcat client pipe --gp");

latcat_quote(text) = Str("'", strjoin(strsplit(text, "'"), "'\\''"), "'");

latcat_close() =
{
  my(pipes = latcat_pipes);
  latcat_pipes = 0;
  if (pipes, foreach(pipes, pipe, iferr(fileclose(pipe), E, 0)));
}

\\ GP can read from a process or write to one, so the requests go through a named pipe.
\\ The process runs in the background, or GP would wait for it on quitting, and it for GP.
latcat_start() =
{
  my(folder = externstr("mktemp -d")[1], fifo = Str(folder, "/requests"), answers);
  system(Str("mkfifo ", latcat_quote(fifo)));
  answers = fileextern(Str(latcat_command, " < ", latcat_quote(fifo), " &"));
  latcat_pipes = [fileopen(fifo, "w"), answers];
  system(Str("rm -r ", latcat_quote(folder)));
}

latcat_open(db = "", flags = "", binary = "latcat") =
{
  latcat_close();
  latcat_command = Str(latcat_quote(binary), " client pipe --gp ", if (db == "", "", Str("--db ", latcat_quote(db), " ")), flags);
}

latcat_entry(x) =
{
  if (type(x) == "t_INT", return(Str(x)));
  if (type(x) != "t_FRAC", error("latcat: ", x, " is not an integer or a fraction"));
  Str("\"", x, "\"");
}

latcat_list(items) = Str("[", strjoin(items, ","), "]");

latcat_matrix(M) =
{
  if (type(M) != "t_MAT", error("latcat: a matrix is needed, and not a ", type(M)));
  latcat_list([latcat_list([latcat_entry(x) | x <- M[i, ]]) | i <- [1..matsize(M)[1]]]);
}

latcat_string(text) =
{
  my(escape = c -> if (c == 34 || c == 92 || c < 32, strprintf("\\u%04x", c), strchr(c)));
  Str("\"", strjoin([escape(c % 256) | c <- Vec(Vecsmall(Str(text)))]), "\"");
}

latcat_record(G, name = "") =
{
  my(fields = if (name == "", "", Str(",\"name\":", latcat_string(name))));
  if (type(G) == "t_VEC" && #G,
    fields = Str(fields, ",\"preserve\":{\"forms\":", latcat_list([latcat_matrix(F) | F <- G[^1]]), "}");
    G = G[1]);
  Str("{\"gram\":", latcat_matrix(G), fields, "}");
}

\\ Returns the answer to the last request, or 0 if the process has ended. An earlier request
\\ may have been interrupted, so answers are told apart by their numbers.
latcat_receive() =
{
  my(line, answer);
  while (type(line = filereadstr(latcat_pipes[2])) == "t_STR",
    answer = Map(eval(line));
    if (mapget(answer, "serial") == latcat_serial, mapdelete(answer, "serial"); return([answer])));
  0;
}

latcat_ask(verb, records, proper = 0) =
{
  my(request, answer = 0, problem);
  request = strjoin(concat([latcat_serial++, if (proper, Str(verb, " proper"), verb)], records), "\t");
  \\ A Ctrl-C since the last call has ended the process too, so one that was open may be replaced.
  for (attempt = !latcat_pipes, 1,
    if (!latcat_pipes, latcat_start());
    answer = iferr(filewrite(latcat_pipes[1], request); fileflush(latcat_pipes[1]); latcat_receive(), E, 0,
                   errname(E) == "e_FILE" || errname(E) == "e_MISC");
    if (type(answer) == "t_VEC", break);
    latcat_close());
  if (answer === 0, error("latcat: the process has ended: ", latcat_command));
  if (mapisdefined(answer[1], "error", &problem),
    error("latcat: ", if (mapisdefined(answer[1], "undecided"), "undecided: ", ""), problem));
  answer[1];
}

latcat_lookup(G) = my(answer = latcat_ask("lookup", [latcat_record(G)])); if (mapget(answer, "known"), answer, 0);

latcat_add(G, name = "") = latcat_ask("add", [latcat_record(G, name)]);

latcat_aut(G, proper = 0) =
{
  my(answer = latcat_ask("aut", [latcat_record(G)], proper));
  [mapget(answer, "aut_order"), mapget(answer, "generators")];
}

latcat_iso(A, B, proper = 0) =
{
  my(answer = latcat_ask("iso", [latcat_record(A), latcat_record(B)], proper));
  if (mapget(answer, "isometric"), mapget(answer, "transform"), 0);
}

latcat_canon(G, proper = 0) = latcat_ask("canon", [latcat_record(G)], proper);

latcat_dedup(v, proper = 0) =
{
  my(answer = latcat_ask("dedup", [latcat_record(G) | G <- Vec(v)], proper), classes = mapget(answer, "classes"));
  my(members = vector(#mapget(answer, "aut_orders"), i, List()));
  for (i = 1, #classes, listput(members[classes[i]], i));
  [Vec(positions) | positions <- members];
}

addhelp(latcat_open, "latcat_open({db},{flags},{binary}): choose the catalogue and the flags of the latcat process.");
addhelp(latcat_lookup, "latcat_lookup(G): 0 if the lattice is unknown, else a Map with label, names, id, gram, aut_order, transform.");
addhelp(latcat_add, "latcat_add(G,{name}): store the class of G, and return the Map of latcat_lookup. Its \"known\" is 0 if the class is new.");
addhelp(latcat_aut, "latcat_aut(G,{proper}): [order, generators] of the automorphism group.");
addhelp(latcat_iso, "latcat_iso(A,B,{proper}): a matrix U with U~*A*U == B, or 0 if there is none.");
addhelp(latcat_canon, "latcat_canon(G,{proper}): a Map with the id, the canonical gram, aut_order, and the transform to that gram.");
addhelp(latcat_dedup, "latcat_dedup(v,{proper}): for each isometry class among the lattices in v, the positions of its members.");
