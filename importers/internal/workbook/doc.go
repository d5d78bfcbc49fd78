// Package workbook streams the sheets of an .xlsx file as CSV.
//
// A cell gives the value that is stored, and not the one that is rounded for display.
// What is stored as a number and is none, such as a date, becomes a text that no reader
// takes for a number.
//
// It reads the XML itself. The row iterator of excelize ends without an error where a sheet
// is damaged and does not tell a formula from its value, and its other calls hold a whole
// sheet in memory.
package workbook
