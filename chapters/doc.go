// Package chapters reads a course: its chapters, and notebooks made from them.
//
// A chapter is read in three steps. Parsing cuts its Markdown into a flat list
// of [Block]s and numbers them; it looks at no other file. Resolving fills in
// cross-references, pictures and library source. The [Solved] edition then
// takes its answers from the course's solutions. docs/authoring.md describes
// the format.
//
// It is part of the program, and its names carry no promise of compatibility.
package chapters
