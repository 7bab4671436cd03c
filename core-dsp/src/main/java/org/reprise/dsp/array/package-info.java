/** What an array's channels say together: f-k analysis, semblance and F, and the beam ratio. */
package org.reprise.dsp.array;
