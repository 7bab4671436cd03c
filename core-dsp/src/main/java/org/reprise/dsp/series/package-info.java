/** Evenly sampled data on a grid tied to absolute time, with the stretches that are real. */
package org.reprise.dsp.series;
