/**
 * Invented data. Here: the demo's archive, the truth about what is in it, and the score of a run
 * against it.
 */
package org.reprise.jobs.demo;
