/** Judges the Statements of Health on muster.wsh.requests, as the WSHV of [MS-WSH] does. */
@NullMarked
package io.muster.validator.wsh;

import org.jspecify.annotations.NullMarked;
