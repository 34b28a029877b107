package io.muster.store.control.policy;

import io.muster.core.internal.policy.InvalidPolicyException;
import io.muster.core.internal.policy.Policy;
import io.muster.core.internal.policy.PolicyReader;
import io.muster.core.internal.policy.PolicyTooLargeException;
import io.muster.runtime.internal.http.Problem;
import java.io.IOException;
import java.io.InputStream;

/** A valid policy that is not in force. A text with mistakes is answered with a problem that lists them. */
record Draft(String text, Policy policy) {

    /** The bytes decide between YAML and JSON and among encodings, since clients label a file in every way. */
    static Draft of(InputStream body) throws IOException {
        try {
            return of(PolicyReader.decode(body.readNBytes(PolicyReader.MAX_FILE_BYTES + 1)));
        } catch (InvalidPolicyException e) {
            throw refusal(e);
        }
    }

    static Draft of(String text) {
        try {
            return new Draft(text, PolicyReader.read(text));
        } catch (InvalidPolicyException e) {
            throw refusal(e);
        }
    }

    private static Problem refusal(InvalidPolicyException e) {
        return e instanceof PolicyTooLargeException
                ? new Problem(413, "The policy is larger than the limit of 1 MiB.")
                : Problem.badRequest("The policy is refused.\n" + e.getMessage())
                        .with("errors", e.mistakes());
    }
}
