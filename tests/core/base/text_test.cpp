#include "core/base/duration_text.h"
#include "core/base/text.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class TextTest : public QObject
{
    Q_OBJECT

private slots:
    void showsBytes()
    {
        QCOMPARE(hex(QByteArray::fromHex("0411ea0f")), "04 11 EA 0F");
        QCOMPARE(hex({}), "");
    }

    void makesTextPrintable()
    {
        QCOMPARE(printable("a\tb\nc\u2028d\x1B[2J"), "a b c d\uFFFD[2J");
        QCOMPARE(printable("Bühne 🎥"), "Bühne 🎥");
    }

    void comparesNames()
    {
        QVERIFY(sameName(" BÜHNE ", "bu\u0308hne"));
        QVERIFY(sameName("Wide\u00A0shot", "wide  shot"));
        QVERIFY(!sameName("Buhne", "Bühne"));
    }

    void suggestsForSlipsOnly()
    {
        const QStringList words{"route", "relay", "status", "preset"};
        QCOMPARE(likelyMeant("ruote", words), "route");
        QCOMPARE(likelyMeant("STATS", words), "status");
        QCOMPARE(likelyMeant("presets", words), "preset");
        QCOMPARE(likelyMeant("camera", words), "");
        QCOMPARE(likelyMeant("", words), "");
    }

    void parsesWholeNumbers()
    {
        for (const char *text : {"8", "08", " 8 ", "+8", "8.0", "8,0", "8.00"})
            QVERIFY2(parseWholeNumber(text) == 8, text);
        for (const char *text : {"", "8.5", "1.000", "1,000", "0x8", "8 8", "1e3", "99999999999"})
            QVERIFY2(!parseWholeNumber(text), text);
        QCOMPARE(parseWholeNumber("-3"), -3);
    }

    void parsesDurations()
    {
        const QMap<QString, qint64> cases{{"0", 0},
                                          {"90", 90},
                                          {"90s", 90},
                                          {"5 min", 300},
                                          {"1h30m", 5400},
                                          {"1:30", 90},
                                          {"90:00", 5400},
                                          {"1:30:00", 5400},
                                          {" 2 Hours ", 7200},
                                          {"1m 5 sec", 65},
                                          {"1.5 min", 90},
                                          {"1,5h", 5400},
                                          {"1h30", 5400},
                                          {"2m 30", 150},
                                          {"1:30 h", 5400},
                                          {"01:30", 90},
                                          {"1 day", 86400},
                                          {"1.25h", 4500},
                                          {"1 hour and 30 minutes", 5400},
                                          {"5 mins.", 300},
                                          {"2000 ms", 2},
                                          {"18:12:15", 65535},
                                          {"999999999h", 3'599'999'996'400}};
        for (const auto &[text, seconds] : cases.asKeyValueRange())
            QVERIFY2(parseDuration(text) == std::chrono::seconds(seconds), qPrintable(text));
        for (const char *text :
             {"", " ", "-5", "1.5", "1:60", "1:60:00", "1:5", "s", "5s 1m", "5ms", "soon", "1.30h",
              "1h90", "1 30", "5s 3", "5 months", "1h 1h", "1.500"})
            QVERIFY2(!parseDuration(text), text);
    }

    void formatsDurations()
    {
        using std::chrono::seconds;
        QCOMPARE(formatDuration(seconds(0)), "0s");
        QCOMPARE(formatDuration(seconds(5400)), "1h 30m");
        QCOMPARE(formatCountdown(seconds(27)), "0:27");
        QCOMPARE(formatCountdown(seconds(3605)), "1:00:05");
        for (seconds time(0); time <= seconds(65535); time += seconds(257)) {
            QCOMPARE(parseDuration(formatDuration(time)), time);
            QCOMPARE(parseDuration(formatCountdown(time)), time);
        }
    }
};

RACKPANEL_SUITE(TextTest)

} // namespace rackpanel::test

#include "text_test.moc"
