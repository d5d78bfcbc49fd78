// Package form is the representation behind package lattice. It lets the other
// packages of this module reach a lattice's integers without making them public.
package form
