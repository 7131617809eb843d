// Package input turns users' files into UTF-8 text, and says where in it an error lies.
package input
