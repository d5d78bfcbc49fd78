// Package web is the server of "latcat serve": pages about one catalogue, and a small API.
//
// It only reads. Whatever a request holds is text, never a path, and whatever a catalogue
// holds is escaped by html/template. Pages work without JavaScript, and ask no other host
// for anything. docs/server.md is the manual.
//
// server.go has the routes and the limits, and each other file is one page.
package web
