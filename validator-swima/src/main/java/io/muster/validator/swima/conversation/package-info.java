/** The SWIMA Posture Validator (RFC 8412) as a function from a request to what must be published. No I/O. */
@NullMarked
package io.muster.validator.swima.conversation;

import org.jspecify.annotations.NullMarked;
