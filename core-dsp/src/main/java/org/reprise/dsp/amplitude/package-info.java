/** How large a signal is: against its master, against the noise, and as amplitude and period. */
package org.reprise.dsp.amplitude;
