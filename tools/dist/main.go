// Dist builds a static archive of latcat for each platform, and their checksums.
//
// Usage, from the root of the module: dist VERSION FOLDER
package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
)

func main() {
	if err := run(os.Args[1:]); err != nil {
		fmt.Fprintln(os.Stderr, "dist:", err)
		os.Exit(1)
	}
}

func run(args []string) error {
	if len(args) != 2 {
		return errors.New("usage: dist VERSION FOLDER")
	}
	version, folder := args[0], args[1]
	if err := os.MkdirAll(folder, 0o777); err != nil {
		return err
	}
	var sums []byte
	for _, system := range []string{"linux", "darwin", "windows"} {
		for _, arch := range []string{"amd64", "arm64"} {
			name, content, err := build(version, system, arch)
			if err == nil {
				err = os.WriteFile(filepath.Join(folder, name), content, 0o666)
			}
			if err != nil {
				return err
			}
			fmt.Println(filepath.Join(folder, name))
			sums = fmt.Appendf(sums, "%x  %s\n", sha256.Sum256(content), name)
		}
	}
	return os.WriteFile(filepath.Join(folder, "SHA256SUMS"), sums, 0o666)
}

// build returns the archive for one platform. It unpacks to one folder.
func build(version, system, arch string) (name string, content []byte, err error) {
	stage, err := os.MkdirTemp("", "latcat-dist")
	if err != nil {
		return "", nil, err
	}
	defer os.RemoveAll(stage)
	name = fmt.Sprintf("latcat-%s-%s-%s", version, system, arch)
	root := filepath.Join(stage, name)
	for _, part := range []string{"docs", "recipes", "data/examples"} {
		err = errors.Join(err, os.CopyFS(filepath.Join(root, part), os.DirFS(part)))
	}
	tests, _ := filepath.Glob(filepath.Join(root, "recipes", "*_test.go"))
	for _, test := range tests {
		err = errors.Join(err, os.Remove(test))
	}
	readme, readErr := os.ReadFile("README.md")
	compile := exec.Command("go", "build", "-tags", "urfave_cli_no_docs", "-trimpath", "-ldflags", "-s -w -X github.com/latcat/latcat/cli.version="+version, "-o", root, ".")
	compile.Env, compile.Stderr = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system, "GOARCH="+arch), os.Stderr
	if err = errors.Join(err, readErr, os.WriteFile(filepath.Join(root, "README.md"), readme, 0o666), compile.Run()); err != nil {
		return "", nil, err
	}
	if system == "windows" {
		content, err = zipped(os.DirFS(stage))
		return name + ".zip", content, err
	}
	content, err = tarred(os.DirFS(stage))
	return name + ".tar.gz", content, err
}

func zipped(files fs.FS) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	err := errors.Join(archive.AddFS(files), archive.Close())
	return out.Bytes(), err
}

func tarred(files fs.FS) ([]byte, error) {
	var out bytes.Buffer
	packer := gzip.NewWriter(&out)
	archive := tar.NewWriter(packer)
	err := errors.Join(archive.AddFS(files), archive.Close(), packer.Close())
	return out.Bytes(), err
}
