package picture

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"math/big"
	"slices"

	"github.com/latcat/latcat/lattice"
)

type vector [3]float64

func (a vector) dot(b vector) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }
func (a vector) plus(k float64, b vector) vector {
	return vector{a[0] + k*b[0], a[1] + k*b[1], a[2] + k*b[2]}
}
func (a vector) unit() vector { return vector{}.plus(1/math.Sqrt(a.dot(a)), a) }
func (a vector) cross(b vector) vector {
	return vector{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

// mostSkew is the greatest ratio of norms in a basis that still makes a picture.
const mostSkew = 400

// basisOf returns a reduced basis whose longest vector has length 1, or nil if the lattice is too skew.
func basisOf(l *lattice.Lattice) []vector {
	n, gram := l.Rank(), l.Primitive().Gram()
	longest := gram.At(0, 0)
	for i := range n {
		longest = slices.MaxFunc([]*big.Rat{longest, gram.At(i, i)}, (*big.Rat).Cmp)
	}
	basis := make([]vector, n)
	for i := range n {
		for j := range i + 1 {
			product, _ := new(big.Rat).Quo(gram.At(i, j), longest).Float64()
			if rest := product - basis[i].dot(basis[j]); j < i {
				basis[i][j] = rest / basis[j][j]
			} else if rest > 1.0/mostSkew {
				basis[i][i] = math.Sqrt(rest)
			} else {
				return nil
			}
		}
	}
	return basis
}

// pointsOf returns the vectors whose coordinates are at most reach in size.
func pointsOf(basis []vector, reach int) []vector {
	points := []vector{{}}
	for _, b := range basis {
		var more []vector
		for _, p := range points {
			for k := -reach; k <= reach; k++ {
				more = append(more, p.plus(float64(k), b))
			}
		}
		points = more
	}
	return points
}

// clip returns the part of a large square, around a centre and along two unit vectors, that
// is no nearer to any of some points than to the origin.
func clip(centre, u, v vector, points []vector) []vector {
	const size, tolerance = 4, 1e-9
	corners := []vector{centre.plus(size, u), centre.plus(size, v), centre.plus(-size, u), centre.plus(-size, v)}
	for _, p := range points {
		beyond := func(x vector) float64 { return x.dot(p) - p.dot(p)/2 - tolerance }
		var kept []vector
		for i, a := range corners {
			b := corners[(i+1)%len(corners)]
			if beyond(a) <= 0 {
				kept = append(kept, a)
			}
			if beyond(a)*beyond(b) < 0 {
				kept = append(kept, a.plus(beyond(a)/(beyond(a)-beyond(b)), b.plus(-1, a)))
			}
		}
		corners = kept
	}
	return corners
}

// Voronoi draws a reduced lattice of rank 2 or 3 with its Voronoi cell. It returns "" for any other.
func Voronoi(l *lattice.Lattice) template.HTML {
	if l.Rank() != 2 && l.Rank() != 3 {
		return ""
	}
	switch basis := basisOf(l); len(basis) {
	case 2:
		return drawPlane(basis)
	case 3:
		return drawSpace(basis)
	}
	return ""
}

const cellWidth, cellHeight = 400.0, 280.0

func drawPlane(basis []vector) template.HTML {
	const zoom = 72
	place := func(x vector) point { return point{cellWidth/2 + zoom*x[0], cellHeight/2 - zoom*x[1]} }
	c := newCanvas("cells", "The lattice, with the Voronoi cell of each point", cellWidth, cellHeight)
	cell := clip(vector{}, vector{1}, vector{0, 1}, pointsOf(basis, 2))
	around := func(centre vector) (corners []point) {
		for _, corner := range cell {
			corners = append(corners, place(centre.plus(1, corner)))
		}
		return corners
	}
	points := slices.DeleteFunc(pointsOf(basis, 70), func(p vector) bool {
		return math.Abs(p[0]) > cellWidth/2/zoom+0.6 || math.Abs(p[1]) > cellHeight/2/zoom+0.6
	})
	for _, p := range points {
		c.polygon("tile", around(p))
	}
	c.polygon("face", around(vector{}))
	for _, b := range basis {
		c.line("basis", place(vector{}), place(b))
	}
	for _, p := range points {
		c.circle("point", place(p), min(3.2, zoom*math.Sqrt(basis[0].dot(basis[0]))/3))
	}
	return c.end()
}

// drawSpace shows the cell, and the lattice points across its faces.
func drawSpace(basis []vector) template.HTML {
	eye := vector{0.42, -0.83, 0.36}.unit()
	right := vector{0, 0, 1}.cross(eye).unit()
	up := eye.cross(right)
	points, faces, reach := pointsOf(basis, 2), map[vector][]vector{}, 0.0
	var neighbours []vector
	for _, p := range points {
		if p.dot(p) == 0 {
			continue
		}
		u := p.cross(vector{0.3, 0.5, 0.7}).unit()
		if face := clip(vector{}.plus(0.5, p), u, p.cross(u).unit(), points); area(face) > 1e-6 {
			neighbours, faces[p], reach = append(neighbours, p), face, max(reach, math.Abs(p.dot(up)), math.Abs(p.dot(right))*cellHeight/cellWidth)
		}
	}
	slices.SortFunc(neighbours, func(a, b vector) int { return cmp.Compare(a.dot(eye), b.dot(eye)) })
	zoom := (cellHeight/2 - 10) / reach
	place := func(x vector) point { return point{cellWidth/2 + zoom*x.dot(right), cellHeight/2 - zoom*x.dot(up)} }
	c := newCanvas("cells", fmt.Sprintf("The Voronoi cell, which has %d faces, and the lattice points across them", len(faces)), cellWidth, cellHeight)
	for _, side := range []string{"back", "front"} {
		seen := slices.DeleteFunc(slices.Clone(neighbours), func(p vector) bool { return p.dot(eye) > 0 != (side == "front") })
		drawPoints := func() {
			for _, p := range seen {
				c.line("spoke", place(vector{}.plus(0.5, p)), place(p))
				c.circle("point "+side, place(p), 4)
			}
		}
		if side == "back" {
			drawPoints()
		}
		for _, p := range seen {
			var corners []point
			for _, corner := range faces[p] {
				corners = append(corners, place(corner))
			}
			c.polygon("face "+side, corners)
		}
		if side == "back" {
			c.circle("point", place(vector{}), 4)
		} else {
			drawPoints()
		}
	}
	return c.end()
}

func area(corners []vector) float64 {
	var sum vector
	for i, a := range corners {
		sum = sum.plus(0.5, a.cross(corners[(i+1)%len(corners)]))
	}
	return math.Sqrt(sum.dot(sum))
}
