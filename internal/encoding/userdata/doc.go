// Package userdata handles the fields of a record that latcat does not interpret.
//
// They are held as the text of one JSON object, without white space. So keys keep their
// order, and numbers keep every digit. No data is the empty text, never {}.
package userdata
