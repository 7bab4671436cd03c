/** From a correlation trace to the peaks that stand out of their surroundings. */
package org.reprise.dsp.trigger;
