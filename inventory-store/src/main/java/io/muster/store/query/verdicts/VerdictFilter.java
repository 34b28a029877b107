package io.muster.store.query.verdicts;

import io.muster.store.control.validators.Validators;
import io.muster.store.support.database.StoredText;
import io.muster.store.support.database.Where;
import io.muster.store.support.http.Parameters;
import io.muster.store.support.http.Results;
import jakarta.ws.rs.QueryParam;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.jspecify.annotations.Nullable;

/** The parameters that narrow a list of verdicts, as a {@code @BeanParam}. */
public class VerdictFilter {
    @QueryParam("result")
    @Parameter(description = "Any of these results.")
    List<String> results = List.of();

    @QueryParam("validator")
    @Parameter(description = Validators.NAMES_IN_WORDS)
    @Nullable
    String validator;

    @QueryParam("changed")
    @Parameter(description = "`true` for those whose result or findings differ from the verdict before.")
    @Nullable
    String changed;

    Where where(@Nullable String endpoint) {
        String id = Parameters.given(endpoint);
        return new Where()
                .andIfGiven(
                        "v.endpoint_no = (SELECT no FROM endpoint WHERE id = :endpoint)",
                        "endpoint",
                        id == null ? null : StoredText.key(id))
                .andIfGiven("v.result = ANY (:results)", "results", Results.wanted(results))
                .andIfGiven(
                        "v.validator = :validator",
                        "validator",
                        Parameters.oneOf("validator", validator, Validators.names()))
                .andIfGiven("v.repeated <> :changed", "changed", Parameters.flag("changed", changed));
    }
}
