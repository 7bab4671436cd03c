/** Bowers's F detector as an analyst's tool: one array, one span of time, one slowness. */
package org.reprise.jobs.analysis.ftrace;
