#include "core/remote/web/tap_guard.h"
#include "tests/support/manual_clock.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class TapGuardTest : public QObject
{
    Q_OBJECT

private slots:
    void remembersOnlySoManyTaps()
    {
        ManualClock clock;
        web::TapGuard guard(clock);
        QByteArray answer;
        const auto tap = [&](int count) {
            Origin origin;
            return guard.checkStamp(
                guard.run() + " 0 phone " + QByteArray::number(count), "key",
                [&answer](const HttpAnswer &given) { answer = given.body; }, origin);
        };
        for (int count = 0; count < 4096; ++count)
            QVERIFY(tap(count));
        QVERIFY(!tap(4096));
        VERIFY_HAS(answer, "Too many taps");

        clock.advance(31s);
        QVERIFY(tap(4097));
    }
};

RACKPANEL_SUITE(TapGuardTest)

} // namespace rackpanel::test

#include "tap_guard_test.moc"
