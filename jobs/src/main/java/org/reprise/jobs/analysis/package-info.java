/**
 * One package per command on a run or a recording. They share {@code findings} and {@code revisit},
 * and never use each other.
 */
package org.reprise.jobs.analysis;
