/** PA-TNC (RFC 5792): messages, the attributes that are not about one subject, and TCG segmentation. */
@NullMarked
package io.muster.protocol.patnc;

import org.jspecify.annotations.NullMarked;
