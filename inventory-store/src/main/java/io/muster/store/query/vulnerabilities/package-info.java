/** Answers which advisories apply to which endpoints. */
@NullMarked
package io.muster.store.query.vulnerabilities;

import org.jspecify.annotations.NullMarked;
