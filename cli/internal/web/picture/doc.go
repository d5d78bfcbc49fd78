// Package picture draws charts, Dynkin diagrams and Voronoi cells as SVG, for the pages of
// package web. The style sheet gives them their colours.
//
// It computes in floating point, and nothing that it computes is an answer.
package picture
