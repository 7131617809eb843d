// Package junit writes JUnit reports.
package junit
