package io.muster.e2e.pttls;

import static io.muster.e2e.harness.Eventually.eventually;
import static io.muster.protocol.patnc.AssessmentResult.COMPLIANT;
import static io.muster.protocol.patnc.AssessmentResult.ERROR;
import static io.muster.protocol.patnc.AssessmentResult.NONCOMPLIANT_MAJOR;
import static org.assertj.core.api.Assertions.assertThat;

import io.muster.e2e.harness.Muster;
import io.muster.e2e.harness.Scratch;
import io.muster.local.internal.Authority;
import io.muster.protocol.Bytes;
import io.muster.protocol.patnc.Remediation;
import io.muster.protocol.pbtnc.AccessRecommendation;
import io.muster.protocol.pbtnc.BatchType;
import io.muster.protocol.pbtnc.PaType;
import io.muster.protocol.pbtnc.PbPa;
import io.muster.schemas.Result;
import io.muster.schemas.Topics;
import io.muster.schemas.Verdict;
import io.muster.testing.Pem;
import io.muster.testing.PtTlsSocket;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** What an endpoint hears over PT-TLS, with the real validators behind the gateway. */
class AssessmentIT {
    private final Muster muster = Muster.shared();
    private final ScriptedEndpoint endpoint =
            ScriptedEndpoint.enroll(muster, "pt-tls").install("bash", "5.2");

    @AfterEach
    void hangUp() {
        endpoint.close();
    }

    @Test
    void aConnectedEndpointHearsANewPolicyAndThenItsOwnRepair() {
        endpoint.install("telnetd", "0.17").assess().expect(COMPLIANT);

        try (Muster.PolicyInUse policy = muster.usePolicy("""
                software:
                  - {id: no-telnet, forbid: {name: telnetd}, remediation: Remove it., endpoints: [%s]}
                """.formatted(endpoint.name()))) {
            Told told = endpoint.awaitReassessment().expect(NONCOMPLIANT_MAJOR);
            assertThat(told.access()).isEqualTo(AccessRecommendation.QUARANTINED);
            assertThat(told.reasons()).singleElement().asString().contains("telnetd");
            assertThat(told.remediations()).containsExactly(new Remediation.Text("Remove it.", "en"));

            assertThat(endpoint.remove("telnetd").assess().expect(COMPLIANT).access())
                    .isEqualTo(AccessRecommendation.ALLOWED);
            assertThat(verdicts()).last().extracting(Verdict::getPolicyVersion).isEqualTo(policy.version());
        }
    }

    @Test
    void aBadStatementOfHealthOutweighsGoodSoftware() {
        PbPa unreadable = new PbPa(PaType.WSH, 3, PbPa.ANY, false, Bytes.fromHex("0002"));

        assertThat(endpoint.assess(unreadable).expect(ERROR).access()).isEqualTo(AccessRecommendation.QUARANTINED);

        assertThat(verdicts())
                .extracting(verdict -> verdict.getValidator() + " " + verdict.getResult())
                .containsOnly("swima COMPLIANT", "wsh ERROR");
    }

    @Test
    void aMalformedMessageIsNamedAndTheConnectionGoesOn() {
        endpoint.assess().expect(COMPLIANT);
        Bytes overlong = Bytes.fromHex("01000000 00000007 00000000 00000011 000000ff");

        Told told = endpoint.assess(new PbPa(PaType.SWIMA, 9, PbPa.ANY, false, overlong));

        assertThat(told.expect(ERROR).reasons()).singleElement().asString().contains("offset 16");
        endpoint.assess().expect(COMPLIANT);
    }

    @Test
    void anEndpointThatLeavesMidwayGetsAnErrorVerdict() {
        endpoint.session().send(BatchType.CDATA, List.of());
        assertThat(endpoint.session().receive().type()).isEqualTo(BatchType.SDATA);

        endpoint.close();

        eventually(() -> assertThat(verdicts()).extracting(Verdict::getResult).containsExactly(Result.ERROR));
    }

    @Test
    void revocationClosesAndRefusesPasswordsAndCertificatesAlike() throws Exception {
        Path files = Scratch.directory("certificate");
        Authority.open(muster.data()).issueClient(endpoint.name(), files.resolve("own.pem"), files.resolve("own.key"));
        SSLContext certified = Pem.trusting(muster.ca(), files.resolve("own.pem"), files.resolve("own.key"));
        try (Session byPassword = Session.open(muster, endpoint.name(), endpoint.password())) {
            Session byCertificate = new Session(PtTlsSocket.connect(muster.ptTlsPort(), certified));
            assertThat(byCertificate.socket().logIn()).isTrue();
            endpoint.use(byCertificate).assess().expect(COMPLIANT);

            muster.api().delete("/enrollments/" + endpoint.name()).expect(204);

            assertThat(byPassword.awaitClose()).contains("revoked");
            assertThat(byCertificate.awaitClose()).contains("revoked");
        }
        try (PtTlsSocket byPassword = PtTlsSocket.connect(muster.ptTlsPort(), Pem.trusting(muster.ca()));
                PtTlsSocket byCertificate = PtTlsSocket.connect(muster.ptTlsPort(), certified)) {
            assertThat(byPassword.logIn(endpoint.name(), endpoint.password())).isFalse();
            assertThat(byCertificate.logIn()).isFalse();
        }
    }

    private List<Verdict> verdicts() {
        return muster.broker().values(Topics.VERDICTS, endpoint.name());
    }
}
