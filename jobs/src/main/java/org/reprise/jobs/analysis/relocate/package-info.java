/** The relocate command: measures a run's delays, and places each family. */
package org.reprise.jobs.analysis.relocate;
