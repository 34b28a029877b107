/** The attributes and errors of SWIMA (RFC 8412) and of the 2016 SWID draft, as one model. */
@NullMarked
package io.muster.protocol.swima;

import org.jspecify.annotations.NullMarked;
