/** The Statement of Health and its response: the envelope, the system entry and the typed attributes. */
@NullMarked
package io.muster.protocol.soh;

import org.jspecify.annotations.NullMarked;
