// Package interpreters holds only tests, under the build tag systems. They hold the script
// reader and the writers against the real GP, GAP, Python with NumPy, Octave, Sage and Julia.
// The last two are skipped unless they are on the PATH.
//
// TestPrograms writes random programs from the table of each language, testdata/NAME.txtar,
// and runs them in its interpreter. latcat must then give the same matrices, or refuse.
// These variables of the environment steer it:
//
//	PROGRAMS   how many programs of each language to read; the default is 10,000, and 3,000 for Julia
//	SEED       which programs; the default is 1
//	LANGUAGES  some of gp, gap, python, octave, sage and julia, with spaces between
//	SHOWN      how many of the programs that fail to print; the default is 5
//	PYTHON     the Python that has NumPy
//
// # Tables
//
// A table has a section for each part of a program, with one template a line. Those under
// "other PART" are constructs that latcat may refuse. A program without any is supported.
// In a template ⏎ is a line break, ␣ is a space, and $ starts a placeholder:
//
//	$G     the variable that holds the result so far
//	$H     a new variable, which holds the result from here on
//	$J $K  a new variable for another matrix, and one for a number
//	$V     any variable that has held the result
//	$M $N  an expression from the section "matrix", and one from "number"
//	$A $a  the same as an operand: a variable, a literal, or in brackets
//	$L     a definite matrix from "literal", in which $R stands for its rows
//	$U     the same for a unimodular matrix, which is not symmetric
//	$R     rows, laid out as a template of "rows" lays out the entries $1 $2 $3 $4
//	$F $v  all the entries of a definite matrix, and a diagonal, with commas between
//	$d $n  a digit from 2 to 9, and the rank
//	$!     nothing; the value that $G has before this statement counts as a lattice
//
// A program is a "start", a "first", a few of "step", "question" and "remark", and perhaps a
// "last", which may change the rank. Each but the start is followed by an "end".
package interpreters
