package catalog_test

import (
	"context"
	"fmt"
	"log"
	"os"

	"github.com/latcat/latcat/catalog"
	"github.com/latcat/latcat/lattice"
)

func Example() {
	ctx := context.Background()
	folder, _ := os.MkdirTemp("", "example")
	defer os.RemoveAll(folder)

	c, err := catalog.Open(ctx, folder, catalog.Options{})
	if err != nil {
		log.Print(err)
		return
	}
	defer c.Close()
	mine, _ := lattice.FromInts([][]int64{{4, 1}, {1, 6}})
	added, err := c.Add(ctx, mine, "mine")
	fmt.Println(added.Status, err)

	rebased, _ := lattice.FromInts([][]int64{{4, 5}, {5, 12}})
	if found, err := c.Lookup(ctx, rebased); err == nil && found.Status == catalog.Known {
		fmt.Println(found.Class.Label, found.Class.Names, found.Class.Order)
	}
	// Output:
	// added <nil>
	// r2-1 [mine] 2
}

func ExampleEnumerate() {
	l, _ := lattice.FromInts([][]int64{{2, 1}, {1, 12}})
	err := catalog.Enumerate(context.Background(), []*lattice.Lattice{l}, func(classes []*catalog.Class, c catalog.Coverage) error {
		for _, class := range classes {
			fmt.Println(class.Lattice, c.Found, "of", c.Mass)
		}
		return nil
	})
	fmt.Println(err)
	// Output:
	// [[2,1],[1,12]] 1/4 of 3/4
	// [[4,-1],[-1,6]] 3/4 of 3/4
	// <nil>
}
