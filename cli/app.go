package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"
	"slices"
	"strings"

	urfave "github.com/urfave/cli/v2"
)

// version is set by the Makefile.
var version string

// A command is one verb of latcat.
type command struct {
	name, arguments string
	group           string
	summary         string
	// about ends in an example.
	about       string
	flags       []urfave.Flag
	run         func(*session) error
	subcommands []command
}

func commands() []command {
	return []command{
		importCommand(), lookupCommand(), dedupCommand(), compareCommand(), splitCommand(), convertCommand(), clientCommand(),
		infoCommand(), autCommand(), isoCommand(), canonCommand(), genusCommand(), neighboursCommand(),
		reduceCommand(), scrambleCommand(), vectorsCommand(), proofCommand(),
		searchCommand(), showCommand(), statsCommand(), exportCommand(), nameCommand(), noteCommand(), removeCommand(),
		retryCommand(), mergeCommand(), verifyCommand(), backupCommand(), serveCommand(), completionCommand(),
	}
}

// The groups of commands in the help.
const (
	mainGroup      = "Collections"
	latticeGroup   = "Lattices"
	catalogueGroup = "The catalogue"
)

const about = `An INPUT is a file, a folder, a catalogue, - for standard input, a matrix such as
'[[2,-1],[-1,2]]', or the name, label or id of a known lattice.

Exit status: 0 done, or yes; 1 no; 2 bad input or failure; 3 undecided.

Example:
  latcat lookup '[[2,-1],[-1,2]]'`

func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	s := newSession(ctx, stdin, stdout, stderr)
	all := commands()
	app := &urfave.App{
		Name: "latcat", HelpName: "latcat", Version: versionString(), Description: about,
		Usage:     "a catalogue of lattices that holds each isometry class once",
		UsageText: "latcat COMMAND [FLAGS] [INPUT...]",
		Writer:    s.Out, ErrWriter: stderr,
		Commands:       convert(all, args, s),
		OnUsageError:   usageError,
		ExitErrHandler: func(*urfave.Context, error) {},
		Action:         chooseCommand,
	}
	return s.finish(app.RunContext(ctx, append([]string{"latcat"}, flagsFirst(args, all)...)))
}

// convert gives flags only to the commands that the arguments name. urfave/cli would otherwise
// format the help of every flag at each start.
func convert(all []command, args []string, s *session) (converted []*urfave.Command) {
	for _, c := range all {
		if !slices.Contains(args, c.name) {
			c.flags = nil
		}
		action := chooseCommand
		if c.run != nil {
			action = func(flags *urfave.Context) error {
				if err := s.begin(flags); err != nil {
					return err
				}
				return c.run(s)
			}
		}
		converted = append(converted, &urfave.Command{
			Name: c.name, ArgsUsage: c.arguments, Category: c.group, Usage: c.summary, Description: c.about, Flags: c.flags,
			Action: action, OnUsageError: usageError, HideHelpCommand: true, Subcommands: convert(c.subcommands, args, s),
		})
	}
	return converted
}

// chooseCommand runs when no command was recognised.
func chooseCommand(flags *urfave.Context) error {
	switch {
	case flags.Args().Present():
		return fmt.Errorf("unknown command %q; \"%s --help\" lists the commands", flags.Args().First(), flags.Command.HelpName)
	case flags.Command.HelpName == flags.App.HelpName:
		return urfave.ShowAppHelp(flags)
	}
	return urfave.ShowSubcommandHelp(flags)
}

func usageError(flags *urfave.Context, err error, _ bool) error {
	message := strings.NewReplacer("flag provided but not defined: -", "unknown flag --", "argument: -", "argument: --", "flag -", "flag --").Replace(err.Error())
	return errors.New(message + `; see "` + flags.Command.HelpName + ` --help"`)
}

func versionString() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		return info.Main.Version
	}
	return version
}

// flagsFirst moves the flags between the command and its arguments, which is the
// only place where urfave/cli sees them.
func flagsFirst(args []string, all []command) []string {
	valued := valuedFlags(all)
	var flags, words []string
	for i := 0; i < len(args); i++ {
		name := strings.TrimLeft(args[i], "-")
		switch {
		case args[i] == "--":
			words, i = append(words, args[i+1:]...), len(args)
		case name == args[i] || name == "" || !isLetter(name[0]) || strings.ContainsAny(strings.Split(name, "=")[0], "([:"):
			words = append(words, args[i])
		case valued[name] && i+1 < len(args):
			flags, i = append(flags, args[i], args[i+1]), i+1
		default:
			flags = append(flags, args[i])
		}
	}
	path := 0
	for ; path < len(words); path++ {
		at := slices.IndexFunc(all, func(c command) bool { return c.name == words[path] })
		if at < 0 {
			break
		}
		all = all[at].subcommands
	}
	switch {
	case path == 0 && len(words) > 0:
		return words
	case len(words) == path || slices.Contains(flags, "--help") || slices.Contains(flags, "-h"):
		return slices.Concat(words[:path], flags)
	case len(flags) > 0 && valued[strings.TrimLeft(flags[len(flags)-1], "-")] && flags[len(flags)-1] == args[len(args)-1] && flags[len(flags)-1][0] == '-':
		return slices.Concat(words[:path], flags) // so that the missing value is reported
	}
	return slices.Concat(words[:path], flags, []string{"--"}, words[path:])
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func valuedFlags(all []command) map[string]bool {
	valued := map[string]bool{}
	for _, c := range all {
		for _, flag := range c.flags {
			_, isSwitch := flag.(*urfave.BoolFlag)
			for _, name := range flag.Names() {
				valued[name] = !isSwitch
			}
		}
		for name, takesValue := range valuedFlags(c.subcommands) {
			valued[name] = takesValue
		}
	}
	return valued
}
