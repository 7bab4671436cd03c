/** The cheap first pass, which finds the lags that deserve exact sums. */
package org.reprise.dsp.rough;
