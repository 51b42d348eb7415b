#include "core/base/clock.h"
#include "core/config/rack_config.h"
#include "core/config/rack_file.h"
#include "core/presets/preset_file.h"
#include "tests/support/remarks.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

/// Interlocks, limits and pulses, as files state them.
class RelayRulesFileTest : public QObject
{
    Q_OBJECT

    static Result<RackConfig> cardWith(const QByteArray &keys)
    {
        return parseRack(
            rackText("{\"port\": \"sim\", \"devices\": [{\"id\": \"p\", \"model\": \"K8090\",\n"
                     + keys + "}]}"),
            "r.json");
    }

private slots:
    void rulesSurviveASave()
    {
        const Result<RackConfig> rack =
            cardWith(R"("interlocks": [{"relays": [4, 5]}, {"relays": [1, 2, 3], "pause": "1,25"}],
            "limits": {"4": 30, "5": "1m", "7": 1.125, "8": "500ms"})");
        VERIFY_OK(rack);
        const RackConfig again = *parseRack(toBytes(*rack), {});
        QCOMPARE(again.device("p")->interlockOf(5)->pause, 500ms);
        QCOMPARE(again.device("p")->interlockOf(1)->pause, 1250ms);
        QCOMPARE(again.device("p")->limits.values(),
                 QList<std::chrono::milliseconds>({30s, 60s, 1125ms, 500ms}));
    }

    void badRulesAreRefusedWithTheirLine_data()
    {
        QTest::addColumn<QByteArray>("keys");
        QTest::addColumn<QString>("cause");
        const auto row = [](const QByteArray &keys, const QString &cause) {
            QTest::newRow(keys) << keys << cause;
        };
        row(R"("interlocks": [{"relays": [4, 5]}, {"relays": [5, 6]}])",
            "relay 5 is in two interlocks");
        row(R"("interlocks": [{"relays": [4, 9]}])", "from 1 to 8, not 9");
        row(R"("interlocks": [{"relays": [4, 4]}])", "two different relays");
        row(R"("interlocks": [{"relays": [4, 5], "puase": 2}])", "Did you mean");
        row(R"("interlocks": [{"relays": [4, 5], "pause": -1}])", "a pause must be a time");
        row(R"("interlocks": [[4, 5]])", "an object");
        row(R"("interlocks": {"relays": [4, 5]})", "a list");
        row(R"("limits": {"9": 30})", "from 1 to 8");
        row(R"("limits": {"1": 0.05})", "from 0.1s");
        row(R"("limits": {"1": 30, "2": "soon"})", "a limit must be a time");
    }

    void badRulesAreRefusedWithTheirLine()
    {
        QFETCH(const QByteArray, keys);
        QFETCH(const QString, cause);
        VERIFY_HAS(remarks(cardWith(keys)), "No relay on p goes on. r.json, line 2: ");
        VERIFY_HAS(remarks(cardWith(keys)), cause);
    }

    void anOldNoteUnderANewNameIsKept()
    {
        Result<RackConfig> rack =
            cardWith(R"("interlocks": ["wired, see the cabinet"], "limits": "10 A each")");
        VERIFY_OK(rack);
        rack->device("p")->limits[1] = 5s;
        VERIFY_HAS(toBytes(*rack), R"("limits": "10 A each")");
        QCOMPARE(parseRack(toBytes(*rack), {})->device("p")->limits.size(), 1);
    }
};

RACKPANEL_SUITE(RelayRulesFileTest)

} // namespace rackpanel::test

#include "relay_rules_file_test.moc"
