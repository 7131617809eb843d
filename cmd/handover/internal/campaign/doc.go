// Package campaign has what the commands sweep and stress share: flags, progress, and the report with its evidence.
package campaign
