package neighbour

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/latcat/latcat/internal/arith/zz"
	"github.com/latcat/latcat/internal/budget"
	"github.com/latcat/latcat/internal/form"
)

// A Plan decides which classes to take neighbours of, and at which primes.
//
// Every class gets one short visit, which finds most of a genus. What is then
// missing has groups of order at least 1/(missing mass). The number of neighbours
// of L in the class of M is |Aut L|/|Aut M| times that of M in the class of L, so
// later visits favour the classes with groups of about that order, and those that
// were themselves seldom met. While nothing is found, more primes are used: one
// alone may keep to some of the spinor genera.
type Plan struct {
	form    *form.Form
	random  *rand.Rand
	classes []planned
	byOrder []int // the numbers of the classes that have had their first visit
	sorted  bool
	primes  []int
	tried   int // the last number that was considered for primes
	// idle counts the rounds since a class was added.
	idle int
}

type planned struct {
	bits float64 // log₂ of the group's order
	met  int     // as a neighbour, and by visits
}

const (
	// A round has a later visit for each classesPerVisit classes, within these bounds, or up to
	// 16 times as many first ones. More keep more threads busy, but are planned on older knowledge.
	classesPerVisit = 64
	leastVisits     = 16
	mostVisits      = 1024
	// The lines of a first and of a later visit. More find more from one class, at the
	// cost of classifying neighbours that are mostly known.
	firstLines = 10
	laterLines = 16
	// idlePerPrime is after how many idle rounds one more prime is used, and one
	// visit in otherPrimes may use it.
	idlePerPrime = 3
	otherPrimes  = 4
	// A visit goes to the least met of up to so many classes, and counts as meeting
	// it visitWeight times.
	maxRivals   = 64
	visitWeight = 8
)

// NewPlan returns a plan for the genus of f, with no classes yet.
func NewPlan(f *form.Form) *Plan {
	p := &Plan{form: f, random: rand.New(rand.NewPCG(1, 2)), tried: 1}
	// An odd lattice of small rank has too few 2-neighbours to connect its genus.
	if gram := f.Primitive(); !gram.IsEven() && vectorCount(f.Rank(), 3) > 0 {
		p.tried = 2
	}
	return p
}

// Add enters the next class, numbered from 0, by the order of its group.
func (p *Plan) Add(order zz.Int) {
	p.classes, p.idle = append(p.classes, planned{bits: order.Log2()}), 0
}

// Resume takes the classes so far for those of an earlier search, whose visits must not
// be repeated: they count as visited, and the random choices start from a new state.
func (p *Plan) Resume() {
	p.random = rand.New(rand.NewPCG(1, 2+uint64(len(p.classes))))
	for class := len(p.byOrder); class < len(p.classes); class++ {
		p.byOrder, p.sorted = append(p.byOrder, class), false
	}
}

// Met records that a neighbour was in a known class.
func (p *Plan) Met(class int) { p.classes[class].met++ }

// Next returns the visits of a round, which may be made at once.
func (p *Plan) Next(ctx context.Context, missing *big.Rat) (visits []Visit, err error) {
	if err := p.findPrimes(ctx, 1+p.idle/idlePerPrime); err != nil {
		return nil, err
	}
	p.idle++
	roundVisits := min(max(leastVisits, len(p.classes)/classesPerVisit), mostVisits)
	for class := len(p.byOrder); class < len(p.classes) && len(visits) < 16*roundVisits; class++ {
		visits = append(visits, Visit{class, p.primes[0], firstLines, p.random.Uint64()})
		p.byOrder, p.sorted = append(p.byOrder, class), false
	}
	if len(visits) > 0 {
		return visits, nil
	}
	compare := func(class int, bits float64) int { return cmp.Compare(p.classes[class].bits, bits) }
	if !p.sorted {
		slices.SortFunc(p.byOrder, func(a, b int) int { return cmp.Or(compare(a, p.classes[b].bits), a-b) })
		p.sorted = true
	}
	centre, _ := slices.BinarySearchFunc(p.byOrder, zz.FromBig(missing.Denom()).Log2()-zz.FromBig(missing.Num()).Log2(), compare)
	for range roundVisits {
		if class := p.choose(centre); !slices.ContainsFunc(visits, func(v Visit) bool { return v.Class == class }) {
			visits = append(visits, p.revisit(class))
		}
	}
	return visits, nil
}

// choose returns a class. Each doubling of the distance from the centre of byOrder
// is equally likely to be its limit.
func (p *Plan) choose(centre int) int {
	reach := 4 << p.random.IntN(bits.Len(uint(len(p.byOrder))))
	near := p.byOrder[max(0, centre-reach):min(len(p.byOrder), centre+reach)]
	best := near[p.random.IntN(len(near))]
	for range p.random.IntN(min(maxRivals, len(near))) {
		if rival := near[p.random.IntN(len(near))]; p.classes[rival].met < p.classes[best].met {
			best = rival
		}
	}
	return best
}

func (p *Plan) revisit(number int) Visit {
	class, prime := &p.classes[number], p.primes[0]
	class.met += visitWeight
	if p.random.IntN(otherPrimes) == 0 {
		prime = p.primes[p.random.IntN(len(p.primes))]
	}
	return Visit{number, prime, laterLines, p.random.Uint64()}
}

// findPrimes extends the list of the primes that have isotropic lines.
func (p *Plan) findPrimes(ctx context.Context, count int) error {
	return form.Compute(ctx, func(s *zz.Space) error {
		for len(p.primes) < count && p.tried < MaxPrime {
			p.tried++
			if (Usable(p.form, p.tried) || isNearlyUsable(p.form, p.tried)) && New(s, p.form, p.tried).RandomLine(p.random) != nil {
				p.primes = append(p.primes, p.tried)
			}
		}
		if len(p.primes) == 0 {
			return errNoPrime
		}
		return nil
	})
}

var errNoPrime = fmt.Errorf("%w: no prime below %d has neighbours", budget.ErrUndecided, MaxPrime)

// A Visit asks for some neighbours of one class.
type Visit struct {
	Class        int
	prime, lines int
	seed         uint64
}

// Size makes a Visit an item of package ordered.
func (Visit) Size() int { return 32 }

// Neighbours returns them, for the class's reduced form and generators of its group. Where
// the lines are few enough to list, it takes distinct orbits.
func (v Visit) Neighbours(ctx context.Context, f *form.Form, group []form.Matrix) (found []*form.Form, err error) {
	err = form.Compute(ctx, func(s *zz.Space) error {
		q, random := New(s, f, v.prime), rand.New(rand.NewPCG(v.seed, 0))
		var lines [][]int64
		if vectorCount(f.Rank(), v.prime) > 0 {
			lines = sample(q.orbits(group), 2*v.lines, random)
		} else {
			lines = q.stableLines(group, v.lines, random)
			if line := q.RandomLine(random); line != nil { // it leads to the classes with small groups
				lines = append(lines, line)
			}
		}
		for _, line := range lines {
			if neighbour := q.Neighbour(line, random); neighbour != nil {
				found = append(found, neighbour)
			}
		}
		return nil
	})
	return found, err
}

func sample(lines [][]int64, count int, random *rand.Rand) [][]int64 {
	random.Shuffle(len(lines), func(i, j int) { lines[i], lines[j] = lines[j], lines[i] })
	return lines[:min(len(lines), count)]
}
