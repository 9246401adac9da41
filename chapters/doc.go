// Package chapters reads a course: its chapters, and notebooks made from them.
package chapters
