//go:build checking

package invariant

const checkingBuild = true
