/** The report entries of the Windows Security Health Agent and Validator, [MS-WSH]. */
@NullMarked
package io.muster.protocol.wsh;

import org.jspecify.annotations.NullMarked;
