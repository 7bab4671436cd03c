/** Plots as PNG, on JFreeChart, in one style. */
package org.reprise.jobs.platform.chart;
