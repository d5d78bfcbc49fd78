package importers_test

import (
	"strings"
	"testing"

	"github.com/latcat/latcat/importers"
)

func TestNoRowOfATableIsLost(t *testing.T) {
	const bare = "2 -1;-1 2"
	checkSamples(t, importers.Options{},
		give("name,gram\n#1,"+bare+"\n\"#2\","+bare+"\n# Nipp, 1991\n# that is, all\n", "!comment or a row", "#2="+a2),
		give("name,gram\nform,"+bare+"\nname,gram\nb,"+bare+"\n", "form="+a2, "b="+a2),
		give("name,gram\na,"+bare+"\nname,basis\nb,2 0;0 1\n", "a="+a2, "b=[[4,0],[0,1]]"),
		give("name,gram,disk\na,"+bare+",5\" wide\nb,"+bare+",3\" wide\n", "a="+a2, "b="+a2),
		give("name,gram,note\na,"+bare+",\"one\n\"\"two\"\", 2\nthree\"\n", "a="+a2),
		give("name,gram\na,\"[[2,\nb,\""+a2+"\"\n", "!not closed by line 2", "b="+a2),
		give("name,gram\nTotal,\n", "!column of the lattices is empty"),
		give("name,gram\na,2024-05-01\n", "!not a number"))
	checkSamples(t, importers.Options{As: importers.Upper}, give("2,-1,2\n4,1,4,,,,,,stray\n", a2, "!is empty"))
	checkNotes(t, "name,gram\n#1,"+a2+"\n", importers.Options{}, "starts like a comment")
}

func TestColumnsAsPeopleWriteThem(t *testing.T) {
	checkSamples(t, importers.Options{As: importers.Upper, Columns: []string{"a", "b", "c c"}},
		give("A,B,\"C\nC\"\n2,-1,2\n", a2),
		give("A,a,b,c c\n7,2,-1,2\n", a2),
		give("a,b,C c,c C\n2,-1,2,7\n", "!two columns"),
		give("a;b;c c;note\n2;-1;2;\"one\n4;1;4;two\"\n2;-1;2;\"open\n", a2, "!not closed"),
		give("n,a,b,c c\n#1,2,-1,2\n\"#2\",2,-1,2\n# a, b, c, d\n", "!comment or a row", a2))
	checkSamples(t, importers.Options{As: importers.Upper, Columns: []string{"a", "A", "c"}}, give("a,b,c\n2,-1,2\n", "!no line has"))
	checkSamples(t, importers.Options{As: importers.Upper, Columns: []string{"1", "2", "3"}}, give("#N/A,1,2\n2,-1,2\n", "!#N/A", a2))
}

func TestTotalsAndThousandsAreRefused(t *testing.T) {
	for _, columns := range [][]string{nil, {"a", "b", "c"}} {
		checkSamples(t, importers.Options{As: importers.Upper, Columns: columns},
			give("name\ta\tb\tc\nA\t2.000\t-1.000\t2.000\nB\t2\t1\t1.900\nTotal\t4\t0\t1902\n", "A="+a2, "!thousands", "!add up"))
	}
}

func TestShortTextsDoNotFillTheMemory(t *testing.T) {
	const long = "1e20000,"
	vector := "[" + strings.Repeat(long, 255) + "1],"
	checkSamples(t, importers.Options{},
		give(strings.Repeat(long, 9000)+"x", "!64 MiB of digits"),
		give(`{"gram":[[1]],"preserve":{"vectors":[`+strings.Repeat(vector, 40)+"[1]]}}", "!64 MiB of digits"))
	checkSamples(t, importers.Options{As: importers.Basis, Columns: []string{"1"}},
		give(strings.Repeat("1"+strings.Repeat(",x", 10000)+"\n", 110), "!other cells"))
}
