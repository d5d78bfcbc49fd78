//go:build systems

package interpreters

import (
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// latcat names a lattice after a variable such as A2, but not after a single letter.
var (
	matrixNames = strings.Fields("G H A B C M Q S T W gram G1 G2 G3 A2 M1 M2 Q1 Q2 form")
	numberNames = strings.Fields("k m c s t d a b p q")
)

// A program is a text, with what is known of it before it is run.
type program struct {
	text string
	// result names the variable that the program is written to compute.
	result string
	// asked are the places where a variable is printed or asked about, and may change later.
	asked []moment
	uses  []construct
}

// A moment is a variable after the first length bytes of a program have run.
type moment struct {
	name   string
	length int
}

// unsupported returns the constructs of the program that latcat may refuse.
func (p *program) unsupported() []construct {
	return slices.DeleteFunc(slices.Clone(p.uses), func(c construct) bool { return c.isSupported })
}

// A generator writes one program.
type generator struct {
	program
	table  *table
	random *rand.Rand
	rank   int
	// wanted are the unsupported constructs that have yet to be used.
	wanted []construct
	// matrices and numbers are the variables in scope, and taken is every name given out.
	matrices, numbers, taken []string
	// fresh holds the names of $H, $J and $K in the current statement.
	fresh map[byte]string
	// depth counts the expressions that are open.
	depth        int
	isUnimodular bool
}

// generate returns a random program. Four in ten are supported. Most others have just one
// unsupported construct, since an error about a second would hide a misread of the first.
func (t *table) generate(random *rand.Rand) program {
	var wanted []construct
	for range pick(random, []int{0, 0, 0, 0, 1, 1, 1, 1, 1, 2}) {
		wanted = append(wanted, pick(random, t.unsupported))
	}
	// Two constructs may exclude each other, so the second is given up after a while.
	for tries := 0; ; tries++ {
		g := generator{table: t, random: random, rank: pick(random, []int{2, 2, 2, 3, 3, 4}), wanted: slices.Clone(wanted)}
		g.write()
		if len(g.wanted) == 0 || tries > 100 {
			return g.program
		}
	}
}

func pick[T any](random *rand.Rand, among []T) T { return among[random.IntN(len(among))] }

func (g *generator) write() {
	g.text = g.expand(g.choose("start"))
	g.statement("first")
	for range g.random.IntN(4) {
		g.statement(pick(g.random, []string{"step", "step", "step", "step", "question", "remark"}))
	}
	if g.random.IntN(6) == 0 {
		g.statement("last")
	}
	if g.random.IntN(4) == 0 {
		asked := g.asked // nothing changes after this question
		g.statement("question")
		g.asked = asked
	}
}

// choose returns a template for a part, and notes its use.
func (g *generator) choose(part string) string {
	c := pick(g.random, g.table.supported[part])
	i := slices.IndexFunc(g.wanted, func(c construct) bool { return c.part == part })
	if i >= 0 && g.random.IntN(2) == 0 {
		c = g.wanted[i]
		g.wanted = slices.Delete(g.wanted, i, i+1)
	}
	g.uses = append(g.uses, c)
	return c.template
}

func (g *generator) statement(part string) {
	g.fresh = map[byte]string{}
	template := g.choose(part)
	if part == "question" || strings.Contains(template, "$!") {
		g.asked = append(g.asked, moment{g.result, len(g.text)})
	}
	g.text += g.expand(template)
	if name, ok := g.fresh['H']; ok {
		g.result, g.matrices = name, append(g.matrices, name)
	}
	if name, ok := g.fresh['K']; ok {
		g.numbers = append(g.numbers, name)
	}
	if part == "remark" {
		g.text += "\n"
	} else {
		g.text += g.expand(g.choose("end"))
	}
}

var spelledOut = strings.NewReplacer("⏎", "\n", "␣", " ")

// expand fills the placeholders of a template.
func (g *generator) expand(template string) string {
	pieces := strings.Split(spelledOut.Replace(template), "$")
	for i := 1; i < len(pieces); i++ {
		pieces[i] = g.fill(pieces[i][0]) + pieces[i][1:]
	}
	return strings.Join(pieces, "")
}

func (g *generator) fill(placeholder byte) string {
	switch placeholder {
	case 'G':
		return g.result
	case 'H', 'J':
		return g.freshName(placeholder, matrixNames)
	case 'K':
		return g.freshName(placeholder, numberNames)
	case 'V':
		return pick(g.random, g.matrices)
	case 'M':
		return g.expression("matrix", "$A")
	case 'N':
		return g.expression("number", "$a")
	case 'A':
		return g.operand(g.matrices, "$L", "($M)")
	case 'a':
		return g.operand(g.numbers, "$d", "($N)")
	case 'L', 'U':
		g.isUnimodular = placeholder == 'U'
		defer func() { g.isUnimodular = false }()
		return g.expand(g.choose("literal"))
	case 'R':
		return g.layOut(g.choose("rows"))
	case 'F':
		return strings.Join(slices.Concat(g.entries()...), ", ")
	case 'v':
		return g.expand("$d" + strings.Repeat(", $d", g.rank-1))
	case 'd':
		return strconv.Itoa(2 + g.random.IntN(8))
	case 'n':
		return strconv.Itoa(g.rank)
	case '!':
		return ""
	}
	panic("a table has the unknown placeholder $" + string(placeholder))
}

func (g *generator) freshName(placeholder byte, among []string) string {
	for g.fresh[placeholder] == "" {
		if name := pick(g.random, among); !slices.Contains(g.taken, name) {
			g.fresh[placeholder], g.taken = name, append(g.taken, name)
		}
	}
	return g.fresh[placeholder]
}

// expression expands a template of part, or only the operand if two are open already.
func (g *generator) expression(part, operand string) string {
	if g.depth >= 2 {
		return g.expand(operand)
	}
	g.depth++
	defer func() { g.depth-- }()
	return g.expand(g.choose(part))
}

// operand returns one of some variables, or expands literal or bracketed.
func (g *generator) operand(variables []string, literal, bracketed string) string {
	switch draw := g.random.IntN(8); {
	case draw == 0 && g.depth < 2:
		return g.expand(bracketed)
	case draw > 3 && len(variables) > 0:
		return pick(g.random, variables)
	}
	return g.expand(literal)
}

// entries returns the rows of a literal. Unless it is to be unimodular, its diagonal is so large
// that it stays definite under most small changes, and so a misread still gives a lattice.
func (g *generator) entries() [][]string {
	rows := make([][]string, g.rank)
	for i := range rows {
		rows[i] = make([]string, g.rank)
		for j := range i {
			above := strconv.Itoa(g.random.IntN(5) - 2)
			rows[j][i], rows[i][j] = above, above
			if g.isUnimodular {
				rows[j][i], rows[i][j] = strconv.Itoa(g.random.IntN(3)-1), "0"
			}
		}
		switch {
		case g.isUnimodular:
			rows[i][i] = "1"
		case g.depth == 0 && g.random.IntN(12) == 0:
			rows[i][i] = g.expand("7+$N")
		default:
			rows[i][i] = strconv.Itoa(7 + g.random.IntN(7))
		}
	}
	return rows
}

// layOut writes the rows of a literal in the way that sample writes a matrix of rank 2.
func (g *generator) layOut(sample string) string {
	gaps := strings.Split(spelledOut.Replace(sample), "$")
	open, comma, between, end := gaps[0], gaps[1][1:], gaps[2][1:], gaps[4][1:]
	var rows []string
	for _, row := range g.entries() {
		rows = append(rows, strings.Join(row, comma))
	}
	return open + strings.Join(rows, between) + end
}
