package language

import "strings"

// The systems name their functions alike, so these lists serve all. They are in lower case,
// without underscores. No function in them changes an argument in any of the languages.

// questions return something other than a lattice that the program builds.
const questions Words = `len length size matsize nrows ncols shape ndim dtype rows columns numel type typeof parent basering
	numberofrows numberofcolumns dimensionsmat dimensions det matdet determinant determinantmat determinantintmat slogdet rank
	matrank rankmat matrixrank dim dimension degree trace tr tracemat disc discriminant gramdet level signature signaturepair
	signaturevector qfsign content norm scale genus genussymbol localgenussymbol mass conwaymass siegelproduct hasseinvariant
	wittinvariant localdensity density centerdensity centredensity hermitenumber packingradius coveringradius
	qfauto qfautoexport qfisom qfisominit qfminim qfrep qfperfection qfsolve qfeval qfgaussred qforbits qfbclassno qfcvp
	qflllgram qflll lllgram minimum maximum min max sum abs kissingnumber successiveminima automorphismgroup
	automorphismgrouporder automorphismgroupgenerators orthogonalgroup numberofautomorphisms automorphisms order
	shortestvector shortestvectors shortvectors shortvectorlistuptolength closestvectors thetaseries representationnumberlist
	genusrepresentatives representatives spinorgenera spinorrepresentatives neighbours neighbors discriminantgroup dualquotient
	rootlatticerecognition eigenvalues eigenvectors eigvals eigvalsh eig eigh eigen mateigen qfjacobi charpoly
	characteristicpolynomial minpoly minimalpolynomial matsnf elementarydivisors elementarydivisorsmat smithform smithnormalform
	smithnormalformintegermat snf allclose arrayequal all any str repr string format latex tex assert positivedefinitematrixq
	symmetricmatrixq eigenvals eigenvects mffromqf lfunqf`

// harmless functions may return a lattice or a matrix.
const harmless Words = `lll bkz lllreducedgrammat lllreducedbasis inverse inv adjugate adjoint cholesky transpose transposed t
	copy tolist astype flatten ravel reshape rows columns row column list tuple vector round rint floor diag diagonal kron
	tensorproduct kroneckerproduct hermiteform hermitenormalformintegermat echelonform rref kernel nullspacemat dual duallattice
	grammatrix hessianmatrix basismatrix basis polynomial reducedform minkowskireduction int float range enumerate zip
	save savetxt savez savezcompressed dump dumps write writerow writerows printto appendto join
	items keys values setimmutable pari imshow matshow`

// selectors are the questions whose answer may be a part of their argument, and not a copy.
const selectors Words = "min max minimum maximum sum abs rows columns all any assert"

// shapers make a matrix of what is none.
const shapers Words = "reshape arrayreshape partition hvcat hcat vcat rbind cbind vstack hstack cartanmat circulant toeplitz"

// functionals apply a function that they are given to each member of a list.
const functionals Words = "map list filtered forall forany sorted filter"

func plain(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

// IsQuestion reports whether a function leaves its arguments alone and builds no lattice.
func IsQuestion(name string) bool {
	for _, prefix := range []string{"is", "Is", "has_", "Has"} {
		if strings.HasPrefix(name, prefix) && len(name) > len(prefix) && !strings.HasPrefix(plain(name), "isometry") {
			return !strings.HasSuffix(name, "!")
		}
	}
	return questions.Has(plain(name))
}

// IsHarmless reports whether a function leaves its arguments alone.
func IsHarmless(name string) bool { return IsQuestion(name) || harmless.Has(plain(name)) }

// IsFunctional reports whether a function is as harmless as those that it is given.
func IsFunctional(name string) bool { return functionals.Has(plain(name)) }

// IsMapping reports whether a function returns what another gives for each member of a list.
func IsMapping(name string) bool { return Words("map apply list").Has(plain(name)) }

// HidesArguments reports whether a function is a question whose answer shares nothing with its arguments.
func HidesArguments(name string) bool { return IsQuestion(name) && !selectors.Has(plain(name)) }

// MayMakeMatrix reports whether the name of a function suggests that it gives a matrix or a lattice.
func MayMakeMatrix(name string) bool {
	word := plain(name)
	return !IsQuestion(name) && (shapers.Has(word) || strings.HasSuffix(word, "matrix") || strings.HasSuffix(word, "lattice"))
}
