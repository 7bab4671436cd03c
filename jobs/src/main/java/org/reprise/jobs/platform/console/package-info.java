/** What the user sees: results on standard output, notes and progress on standard error. */
package org.reprise.jobs.platform.console;
