#include "tests/support/scripted_rig.h"
#include "tests/support/suite.h"

namespace rackpanel::test {

class RelayCardTest : public QObject
{
    Q_OBJECT

    static inline const QString on1 = "04 11 01 00 00 EA 0F";
    static inline const QString off1 = "04 12 01 00 00 E9 0F";
    static inline const QString toggle1 = "04 14 01 00 00 E7 0F";
    static inline const QString timer1For10 = "04 41 01 00 0A B0 0F";
    static inline const QString askStatus = "04 18 00 00 00 E4 0F";
    static inline const QString askModes = "04 22 00 00 00 DA 0F";
    static inline const QString askLeft1 = "04 44 01 01 00 B6 0F";
    static inline const QString allOff = "04 51 00 00 00 AB 0F";
    static inline const QString wentOn1 = "04 51 00 01 00 AA 0F";
    static inline const QString wentOff1 = "04 51 01 00 00 AA 0F";
    static inline const QString isOn1 = "04 51 01 01 00 A9 0F";
    static inline const QString isTimed1 = "04 51 01 01 01 A8 0F";
    static inline const QString tenSeconds1 = "04 44 01 00 0A AD 0F";

    struct Bench : ScriptedRig
    {
        Bench() : ScriptedRig("K8090"), card(addCard()) {}
        RelayCard &card;
    };

private slots:
    void connectingAndClosingOnlyRead_data()
    {
        QTest::addColumn<bool>("echoes");
        QTest::newRow("plain cable") << false;
        QTest::newRow("echoing cable") << true;
    }

    void connectingAndClosingOnlyRead()
    {
        QFETCH(const bool, echoes);
        Bench rig;
        rig.wire->echoes = echoes;
        rig.card.monitor();
        QVERIFY(rig.clock.advanceUntil([&] { return rig.card.isRead(); }));
        QCOMPARE(rig.card.reading(8).confirmed, 0);
        QCOMPARE(rig.card.delay(8), 5s);
        QCOMPARE(rig.card.buttonMode(8), ButtonMode::Toggle);
        QCOMPARE(rig.card.jumperSet(), false);
        QCOMPARE(rig.card.firmware(), "2016-W06");
        rig.line.close();
        QVERIFY(!rig.card.delay(8) && !rig.card.firmware() && !rig.card.reading(8).confirmed);
        QCOMPARE(rig.wire->sent, QStringList({askStatus, "04 44 FF 00 00 B9 0F", askModes,
                                              "04 70 00 00 00 8C 0F", "04 71 00 00 00 8B 0F"}));
    }

    void switchesBackToBackOnceAnswered()
    {
        Bench rig;
        rig.connectAll();
        rig.wire->once(on1, wentOn1);
        rig.wire->once(off1, wentOff1);
        rig.card.switchRelays({1}, true, rig.order());
        rig.card.switchRelays({1}, false, rig.order());
        QCOMPARE(rig.settle(), "confirmed, confirmed");
        QCOMPARE(rig.wire->sent.size(), 2);
        QCOMPARE(rig.wire->sentAt[1] - rig.wire->sentAt[0], ScriptedTransport::answerTime);
    }

    void noChangeIsConfirmedByReading()
    {
        Bench rig;
        rig.connectAll();
        rig.card.switchRelays({1, 2}, false, rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->takeSent(), "04 12 03 00 00 E7 0F, " + askStatus);
        QVERIFY(rig.wire->sentAt[1] - rig.wire->sentAt[0] >= 50ms);
    }

    void oldBytesNeverStandInForAnOff_data()
    {
        QTest::addColumn<QString>("old");
        QTest::newRow("off, then on") << wentOff1 + wentOn1;
        QTest::newRow("off") << wentOff1;
        QTest::newRow("another client's answer") << allOff;
    }

    void oldBytesNeverStandInForAnOff()
    {
        QFETCH(const QString, old);
        for (const bool obeys : {true, false}) {
            Bench rig;
            rig.wire->say(old, 1ms);
            rig.wire->always(askStatus, isOn1);
            rig.wire->always(off1, obeys ? wentOff1 : QString());
            rig.card.switchRelays({1}, false, rig.order());
            QVERIFY(rig.clock.advanceUntil([&] { return rig.wire->sent.contains(off1); }));
            rig.wire->always(askStatus, obeys ? allOff : isOn1);
            QCOMPARE(rig.settle(), obeys ? "confirmed" : "refused");
        }
    }

    void anEventAnswersAQuestionOnlyIfNothingElseDoes()
    {
        Bench rig;
        rig.wire->always(askStatus, wentOn1);
        rig.card.read(Device::Depth::State, rig.order().done);
        rig.clock.advance(400ms);
        QVERIFY(!rig.card.isSynchronised());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->sent, QStringList(2, askStatus));
    }

    void anEventIsNotTheAnswer()
    {
        Bench rig;
        rig.connectAll();
        rig.wire->once(on1, "04 50 02 02 00 A8 0F 04 51 00 02 00 A9 0F");
        rig.card.switchRelays({1}, true, rig.order());
        rig.clock.advance(20ms);
        QCOMPARE(rig.card.reading(1), (Reading{.confirmed = 0, .lastKnown = 0, .pending = 1}));
        QCOMPARE(rig.card.reading(2).confirmed, 1);
        rig.wire->say("04 51 02 03 00 A6 0F");
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.movements[0].cause, Movement::Cause::FrontPanel);
        QCOMPARE(rig.movements[1].cause, Movement::Cause::Command);
    }

    void togglesExactlyOnce_data()
    {
        QTest::addColumn<QString>("answer");
        QTest::addColumn<QString>("status");
        QTest::addColumn<QStringList>("after");
        QTest::addColumn<QString>("outcome");
        QTest::newRow("answered") << wentOn1 << isOn1 << QStringList() << "confirmed";
        QTest::newRow("doubled") << wentOn1 + wentOn1 << isOn1 << QStringList() << "confirmed";
        QTest::newRow("answer lost") << "" << isOn1 << QStringList{askStatus} << "confirmed";
        QTest::newRow("corrupted")
            << "04 51 00 03 00 AA 0F" << isOn1 << QStringList{askStatus} << "confirmed";
        QTest::newRow("command lost") << "" << allOff << QStringList{askStatus, on1} << "confirmed";
        QTest::newRow("answer lost, then a button")
            << wentOff1 << allOff << QStringList{askStatus, askStatus} << "refused";
    }

    void togglesExactlyOnce()
    {
        QFETCH(const QString, answer);
        QFETCH(const QString, status);
        QFETCH(const QStringList, after);
        QFETCH(const QString, outcome);
        Bench rig;
        rig.connectAll();
        rig.wire->once(askStatus, allOff);
        rig.wire->once(toggle1, answer);
        rig.wire->always(askStatus, status);
        rig.wire->always(on1, wentOn1);
        rig.card.toggle({1}, rig.order());
        rig.clock.advance(5s);
        QCOMPARE(rig.outcomeNames(), outcome);
        QCOMPARE(rig.wire->sent, QStringList({askStatus, toggle1}) + after);
    }

    void aRelayThatWillNotMoveFails()
    {
        Bench rig;
        rig.connectAll();
        rig.card.switchRelays({1}, true, rig.order());
        QCOMPARE(rig.settle(), "refused");
        QCOMPARE(rig.card.reading(1), (Reading{.confirmed = 0, .lastKnown = 0, .failed = 1}));
    }

    void aTimerCountsDownButOnlyTheCardEndsIt()
    {
        Bench rig;
        rig.connectAll();
        rig.wire->once(askStatus, allOff);
        rig.wire->once(timer1For10, "04 51 00 01 01 A9 0F");
        rig.wire->always(askStatus, isTimed1);
        rig.wire->always(askLeft1, tenSeconds1);
        rig.card.startTimer({1}, 10s, rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        rig.clock.advance(3500ms);
        QCOMPARE(rig.card.remaining(1), 7s);
        QCOMPARE(rig.card.delay(1), 5s);
        rig.clock.advance(10s);
        QCOMPARE(rig.card.reading(1).confirmed, 1);
        rig.wire->say(wentOff1);
        rig.clock.advance(1ms);
        QCOMPARE(rig.movements.last().cause, Movement::Cause::Timer);
        QVERIFY(!rig.card.remaining(1));
    }

    void aTimerIsRepeatedOnlyIfProvenLost_data()
    {
        QTest::addColumn<QString>("answer");
        QTest::addColumn<QString>("status");
        QTest::addColumn<int>("sends");
        QTest::addColumn<QString>("outcome");
        QTest::newRow("answer lost") << "" << isTimed1 << 1 << "confirmed";
        QTest::newRow("command lost") << "" << allOff << 2 << "confirmed";
        QTest::newRow("answer lost, then a button") << wentOff1 << allOff << 1 << "refused";
    }

    void aTimerIsRepeatedOnlyIfProvenLost()
    {
        QFETCH(const QString, answer);
        QFETCH(const QString, status);
        QFETCH(const int, sends);
        QFETCH(const QString, outcome);
        Bench rig;
        rig.connectAll();
        rig.wire->once(askStatus, allOff);
        rig.wire->once(timer1For10, answer);
        rig.wire->always(timer1For10, "04 51 00 01 01 A9 0F");
        rig.wire->always(askStatus, status);
        rig.card.startTimer({1}, 10s, rig.order());
        QCOMPARE(rig.settle(), outcome);
        QCOMPARE(rig.wire->sent.count(timer1For10), sends);
    }

    void aRestartIsConfirmedByTheTimeLeft()
    {
        Bench rig;
        rig.wire->always(askStatus, isTimed1);
        rig.wire->always(askLeft1, tenSeconds1);
        rig.connectAll();
        rig.wire->once(askLeft1, "04 44 01 00 03 B4 0F");
        rig.card.startTimer({1}, 10s, rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->sent.count(timer1For10), 2);
    }

    void onSaysThatTheTimerStillRuns()
    {
        Bench rig;
        rig.wire->always(askStatus, isTimed1);
        rig.wire->always(askLeft1, tenSeconds1);
        rig.connectAll();
        rig.clock.advance(1s);
        rig.wire->sent.clear();
        rig.card.switchRelays({1}, true, rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QVERIFY(rig.outcomes.first().text.contains("timer of relay 1 still runs"));
        QCOMPARE(rig.wire->sent, QStringList({on1, askStatus}));
    }

    void readsATimerThatStartsWhileConnecting()
    {
        Bench rig;
        rig.wire->once(askStatus, allOff);
        rig.wire->say("04 51 00 01 01 A9 0F", 8ms);
        rig.wire->always(askStatus, isTimed1);
        rig.wire->always(askLeft1, tenSeconds1);
        rig.connectAll();
        rig.clock.advance(500ms);
        QCOMPARE(rig.card.remaining(1), 10s);
    }

    void storesOnlyTheDelaysThatDiffer()
    {
        Bench rig;
        rig.connectAll();
        const QString ask = "04 44 03 00 00 B5 0F";
        const QString write = "04 42 01 00 0A AF 0F";
        rig.wire->once(ask, "04 44 01 00 05 B2 0F 04 44 02 00 0A AC 0F");
        rig.wire->always(ask, tenSeconds1 + "04 44 02 00 0A AC 0F");
        rig.card.storeDelay({1, 2}, 10s, rig.order());
        rig.card.storeDelay({1, 2}, 10s, rig.order());
        QCOMPARE(rig.settle(), "confirmed, confirmed");
        QCOMPARE(rig.wire->sent,
                 QStringList({askStatus, ask, write, askStatus, ask, askStatus, ask}));
        QVERIFY(rig.wire->sentAt[3] - rig.wire->sentAt[2] >= 50ms);
        QCOMPARE(rig.card.delay(1), 10s);
    }

    void storingOneModeKeepsTheOthers_data()
    {
        QTest::addColumn<bool>("echoes");
        QTest::newRow("plain cable") << false;
        QTest::newRow("echoing cable that loses one echo") << true;
    }

    void storingOneModeKeepsTheOthers()
    {
        QFETCH(const bool, echoes);
        Bench rig;
        rig.wire->echoes = echoes;
        rig.connectAll();
        rig.wire->once(askModes, "04 22 00 FF 00 DB 0F");
        rig.wire->always(askModes, "04 22 01 FE 00 DB 0F");
        rig.wire->echoes = false;
        rig.card.storeButtonModes({{1, ButtonMode::Momentary}}, rig.order());
        rig.wire->echoes = echoes;
        rig.card.storeButtonModes({{1, ButtonMode::Momentary}}, rig.order());
        QCOMPARE(rig.settle(), "confirmed, confirmed");
        QCOMPARE(rig.wire->sent.filter("04 21"), QStringList{"04 21 01 FE 00 DC 0F"});
    }

    void lateEchoesAreNotAnswers()
    {
        Bench rig;
        rig.wire->echoes = true;
        rig.connectAll();
        rig.card.storeButtonModes({{1, ButtonMode::Toggle}}, rig.order());
        rig.wire->echoes = false;
        rig.wire->once(askModes, "");
        rig.wire->once(askModes, askModes + askModes + "04 22 00 FF 00 DB 0F");
        QCOMPARE(rig.settle(), "confirmed");
        QVERIFY(rig.wire->sent.filter("04 21").isEmpty());
    }

    void theFirstEchoEverIsNotWrittenBack()
    {
        Bench rig;
        rig.wire->once(askModes, askModes);
        rig.card.storeButtonModes({{1, ButtonMode::Toggle}}, rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QVERIFY(rig.wire->sent.filter("04 21").isEmpty());
    }

    void everyButtonMayReallyBeDisabled()
    {
        Bench rig;
        rig.wire->always(askModes, askModes);
        rig.card.storeButtonModes({{1, ButtonMode::Disabled}}, rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.card.buttonMode(8), ButtonMode::Disabled);
    }

    void aSettingThatDoesNotStickIsRefused()
    {
        Bench rig;
        rig.connectAll();
        rig.card.storeButtonModes({{1, ButtonMode::Timed}}, rig.order());
        QCOMPARE(rig.settle(), "refused");
        QCOMPARE(rig.card.buttonMode(1), ButtonMode::Toggle);
    }

    void factoryResetIsSentOnceAndReadBack()
    {
        Bench rig;
        rig.connectAll();
        rig.card.factoryReset(rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->sent[1], "04 66 00 00 00 96 0F");
        QVERIFY(rig.wire->sentAt[2] - rig.wire->sentAt[1] >= 100ms);

        rig.wire->always(askStatus, isOn1);
        rig.card.factoryReset(rig.order());
        QCOMPARE(rig.settle(), "confirmed, refused");
        QCOMPARE(rig.wire->sent.filter("04 66").size(), 2);
    }

    void anIncompleteReadingIsMadeUpFor()
    {
        Bench rig;
        for (int i = 0; i < 3; ++i)
            rig.wire->once(askModes, "");
        rig.connectAll(2s);
        QVERIFY(!rig.card.trouble().isEmpty());
        rig.clock.advance(2s);
        QCOMPARE(rig.card.buttonMode(1), ButtonMode::Toggle);
        QCOMPARE(rig.card.trouble(), "");
    }

    void numbersOutOfRangeAreNeverSent()
    {
        Bench rig;
        rig.connectAll();
        rig.card.switchRelays({9}, true, rig.order());
        rig.card.toggle({}, rig.order());
        rig.card.startTimer({1}, 0s, rig.order());
        rig.card.startTimer({1}, 65537s, rig.order());
        rig.card.storeDelay({1}, 65536s, rig.order());
        rig.card.storeButtonModes({{9, ButtonMode::Timed}}, rig.order());
        QCOMPARE(rig.outcomeNames(), QStringList(6, "invalid").join(", "));
        QCOMPARE(rig.wire->takeSent(), "");
    }

    void onePressIsOneSignal()
    {
        Bench rig;
        rig.connectAll();
        QList<int> presses;
        connect(&rig.card, &RelayCard::buttonPressed, this, [&](int button) { presses << button; });
        const QString press = "04 50 01 01 00 AA 0F";
        rig.wire->say(press + press);
        rig.clock.advance(1ms);
        QCOMPARE(presses, QList{1});
        QCOMPARE(toText(rig.card.buttonsDown()), "1");
        rig.wire->say("04 50 00 00 01 AB 0F" + press);
        rig.clock.advance(1ms);
        QCOMPARE(presses, QList({1, 1}));
    }
};

RACKPANEL_SUITE(RelayCardTest)

} // namespace rackpanel::test

#include "relay_card_test.moc"
