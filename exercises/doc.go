// Package exercises holds the public checks of the course.
package exercises
