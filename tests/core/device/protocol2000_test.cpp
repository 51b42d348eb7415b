#include "tests/support/scratch.h"
#include "tests/support/scripted_rig.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

class Protocol2000Test : public QObject
{
    Q_OBJECT

    /// A 4x3 unit with inputs 1, 2 and 3 on both levels, which reports no signals.
    struct Rig : ScriptedRig
    {
        explicit Rig(const QString &name = "Protocol 2000")
            : ScriptedRig(name + ",size=4x3"), video(addUnscripted(model))
        {
            wire->always("05 A0 81 81", "50 80 82 81");
            wire->always("0F 81 81 81", "50 80 81 81");
            for (const QString n : {"1", "2", "3"}) {
                wire->always("05 80 8" + n + " 81", "45 80 8" + n + " 81");
                wire->always("06 80 8" + n + " 81", "46 80 8" + n + " 81");
            }
        }
        MatrixSwitcher &addAudio()
        {
            return addUnscripted(modelOf("Protocol 2000,size=4x3,level=audio"));
        }
        MatrixSwitcher &video;
    };

private slots:
    void shakesHandsAndThenOnlyReads()
    {
        Rig rig;
        rig.video.monitor();
        QVERIFY(rig.clock.advanceUntil([&] { return rig.video.isRead(); }));
        QCOMPARE(rig.wire->takeSent(),
                 "05 A0 81 81, 05 80 81 81, 05 80 81 81, 05 80 82 81, 05 80 82 81, "
                 "05 80 83 81, 05 80 83 81, 0F 81 81 81");
        QCOMPARE(rig.video.reading(3).confirmed, 3);
        QCOMPARE(rig.video.trouble(), "");
    }

    void aUnitThatIgnoresTheHandshakeIsFound()
    {
        Rig rig;
        rig.wire->always("05 A0 81 81", "");
        rig.connectAll();
        QCOMPARE(rig.video.reading(2).confirmed, 2);
    }

    void routesAndDisconnects()
    {
        Rig rig;
        rig.connectAll();
        rig.wire->once("01 84 82 81", "41 84 82 81");
        rig.wire->once("01 80 83 81", "41 80 83 81");
        rig.video.route(routesOf(4, {2}), rig.order());
        rig.video.route(routesOf(offInput, {3}), rig.order());
        QCOMPARE(rig.settle(), "confirmed, confirmed");
        QCOMPARE(rig.wire->takeSent(), "01 84 82 81, 01 80 83 81");
        QCOMPARE(rig.video.reading(2).confirmed, 4);
    }

    void aLateStatusIsNotTakenForTheNextOutputs_data()
    {
        QTest::addColumn<int>("delay");
        for (int delay = 200; delay < 3000; delay += 37)
            QTest::addRow("%d", delay) << delay;
    }

    void aLateStatusIsNotTakenForTheNextOutputs()
    {
        QFETCH(const int, delay);
        Rig rig;
        rig.connectAll(500ms);
        rig.wire->once("05 80 82 81", "45 80 82 81", 1ms * delay);
        rig.clock.advance(10s);
        QVERIFY(rig.movements.isEmpty());
        QCOMPARE(rig.video.reading(2).confirmed, 2);
    }

    void aUnitBehindASlowBridgeIsRead()
    {
        Rig rig;
        rig.wire->lag = 300ms;
        rig.connectAll();
        QCOMPARE(rig.video.reading(3).confirmed, 3);
        QCOMPARE(rig.line.health().timeouts, 0);
    }

    void surplusAnswersShiftNothing()
    {
        Rig rig;
        for (const QString n : {"1", "2", "3"})
            rig.wire->always("05 80 8" + n + " 81", "45 80 8" + n + " 81");
        rig.wire->repeatsAfter = 7ms;
        rig.connectAll(1s);
        rig.clock.advance(10s);
        for (const int output : {1, 2, 3})
            QCOMPARE(rig.video.reading(output).confirmed, output);
        QVERIFY(rig.movements.isEmpty());
    }

    void aBurstOfHeldAnswersShowsNothingWrong()
    {
        Rig rig;
        rig.connectAll(500ms);
        rig.wire->silent = true;
        QVERIFY(rig.clock.advanceUntil([&] { return !rig.video.isOnline(); }));
        rig.wire->silent = false;
        for (int count = 0; count < 8; ++count)
            rig.wire->say("45 80 84 81", 4ms * count);
        QVERIFY(!rig.clock.advanceUntil([&] { return rig.video.reading(1).confirmed == 4; }));
        QCOMPARE(rig.video.reading(1).confirmed, 1);
    }

    void aClickDoesNotWaitForStrays()
    {
        Rig rig;
        rig.connectAll(500ms);
        rig.wire->once("05 80 82 81", "");
        QVERIFY(rig.clock.advanceUntil([&] { return rig.wire->sent.contains("05 A0 81 81"); }));
        rig.clock.advance(20ms);
        rig.wire->sent.clear();
        rig.video.route(routesOf(4, {1}), rig.order());
        QCOMPARE(rig.wire->takeSent(), "01 84 81 81");
    }

    void anErrorIsJudgedByReading()
    {
        Rig rig;
        rig.connectAll();
        rig.wire->once("01 84 82 81", "50 80 80 81");
        rig.video.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), "refused");
        VERIFY_HAS(rig.outcomes.first().text, "front panel may be in use");
        QCOMPARE(rig.wire->sent.count("01 84 82 81"), 1);
        QCOMPARE(rig.video.reading(2).confirmed, 2);

        // This error belongs to something else.
        rig.wire->once("01 84 81 81", "50 80 82 81");
        rig.wire->always("05 80 81 81", "45 80 84 81");
        rig.video.route(routesOf(4, {1}), rig.order());
        QCOMPARE(rig.settle(), "refused, confirmed");
    }

    void aRouteWhoseEchoIsLostIsNotSentAgain()
    {
        Rig rig;
        rig.connectAll();
        rig.wire->always("05 80 82 81", "45 80 84 81");
        rig.video.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->sent.count("01 84 82 81"), 1);
    }

    void aRouteIsNotRepeatedOverAPressNorLate_data()
    {
        QTest::addColumn<QString>("meanwhile");
        QTest::addColumn<int>("timeout");
        QTest::newRow("press") << "41 82 82 81" << 250;
        QTest::newRow("power-up") << "40 80 80 81" << 250;
        QTest::newRow("late") << "" << 2000;
    }

    void aRouteIsNotRepeatedOverAPressNorLate()
    {
        QFETCH(const QString, meanwhile);
        QFETCH(const int, timeout);
        Rig rig;
        rig.connectAll();
        rig.line.setSettings({.timeout = 1ms * timeout});
        rig.wire->say(meanwhile, 100ms);
        rig.video.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), "refused");
        QCOMPARE(rig.wire->sent.count("01 84 82 81"), 1);
    }

    void aRoutePassesAReadBackThatWaitsAndIsNotUndone()
    {
        Rig rig;
        rig.connectAll();
        rig.line.setSettings({.timeout = 100ms});
        rig.wire->once("05 80 82 81", "");
        rig.video.route(routesOf(4, {2}), rig.order());
        rig.clock.advance(800ms);
        rig.wire->sent.clear();
        rig.video.route(routesOf(3, {2}), rig.order());
        QCOMPARE(rig.wire->takeSent(), "01 83 82 81");
        rig.settle();
        QVERIFY(!rig.wire->sent.contains("01 84 82 81"));
    }

    void errorsBeforeAnAnswerShiftNothing()
    {
        Rig rig;
        rig.connectAll();
        for (const QString n : {"1", "2", "3"}) {
            for (int count = 0; count < 9; ++count)
                rig.wire->once("05 80 8" + n + " 81", "45 80 8" + n + " 81", 30ms);
        }
        rig.wire->say("50 80 80 81", 5ms);
        rig.wire->say("50 80 80 81", 10ms);
        rig.video.read(Device::Depth::State, rig.order().done);
        QCOMPARE(rig.settle(), "confirmed");
        QVERIFY(rig.movements.isEmpty());
    }

    void aSignalEventIsNoError()
    {
        Rig rig;
        rig.connectAll();
        rig.wire->say("50 83 85 81", 1ms);
        rig.wire->once("01 84 82 81", "41 84 82 81");
        rig.video.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->takeSent(), "01 84 82 81");
        QCOMPARE(rig.video.inputSignals(), (QMap<int, bool>{{3, true}}));
    }

    void aPowerUpIsReadAndNothingIsRestored()
    {
        Rig rig;
        rig.connectAll();
        rig.wire->always("05 80 82 81", "45 80 80 81");
        rig.wire->say("40 80 80 81");
        QVERIFY(rig.clock.advanceUntil([&] { return rig.video.reading(2).confirmed == offInput; }));
        QCOMPARE(rig.wire->sent.filter("05 80"), rig.wire->sent);
    }

    void audioThatFollowsVideoIsReadAfterAPress()
    {
        Rig rig;
        const MatrixSwitcher &audio = rig.addAudio();
        rig.connectAll();
        rig.wire->always("06 80 82 81", "46 80 84 81");
        rig.wire->say("41 84 82 81 41 84 83 81");
        rig.clock.advance(1s);
        QCOMPARE(audio.reading(2).confirmed, 4);
        QCOMPARE(audio.reading(3).confirmed, 3);
    }

    void anAudioEchoThatDidNothingIsFoundOut()
    {
        Rig rig;
        MatrixSwitcher &audio = rig.addAudio();
        rig.connectAll();
        rig.wire->always("02 84 82 81", "42 84 82 81");
        audio.route(routesOf(4, {2}), rig.order());
        QCOMPARE(rig.settle(), "refused");
        QCOMPARE(audio.reading(2).confirmed, 2);
    }

    void bothLevelsGoOfflineTogether()
    {
        Rig rig;
        MatrixSwitcher &audio = rig.addAudio();
        rig.connectAll();
        rig.wire->silent = true;
        rig.video.route(routesOf(4, {2}), rig.order());
        audio.route(routesOf(4, {2}), rig.order());
        rig.settle();
        QVERIFY(!audio.isOnline());
        VERIFY_HAS(audio.trouble(), "may be set to Protocol 3000");
        rig.wire->silent = false;
        rig.clock.advance(10s);
        QVERIFY(audio.isOnline());
        QVERIFY(!rig.wire->sent.contains("02 84 82 81"));
    }

    void removingOneLevelLeavesTheOthersCommand()
    {
        Rig rig;
        MatrixSwitcher &audio = rig.addAudio();
        rig.connectAll();
        rig.wire->once("01 84 82 81", "41 84 82 81");
        rig.video.route(routesOf(4, {2}), rig.order());
        audio.retire();
        QCOMPARE(rig.settle(), "confirmed");
    }

    void aSizeThatIsTooLargeEndsSoon()
    {
        ScriptedRig rig("Protocol 2000,size=64x64");
        MatrixSwitcher &switcher = rig.addUnscripted(rig.model);
        rig.wire->always("05 80 81 81", "45 80 81 81");
        switcher.monitor();
        QVERIFY(rig.clock.advanceUntil([&] { return switcher.isRead(); }, 15s));
        VERIFY_HAS(switcher.trouble(), "Check the model, its size");
    }

    void aPauseGoesWithItsModel()
    {
        Rig rig;
        rig.addUnscripted(modelOf("VS-44HN"), 2).retire();
        rig.video.monitor();
        QVERIFY(rig.clock.advanceUntil([&] { return rig.video.isRead(); }, 100ms));
    }

    void keepsTheModelsPause()
    {
        Rig rig("VS-44HN");
        rig.connectAll(100ms);
        rig.wire->once("01 84 82 81", "41 84 82 81");
        rig.clock.advance(330ms);
        rig.video.route(routesOf(4, {2}), rig.order());
        rig.clock.advance(3s);
        QVERIFY(rig.wire->sentAt.size() > 4);
        for (qsizetype index = 1; index < rig.wire->sentAt.size(); ++index)
            QVERIFY(rig.wire->sentAt[index] - rig.wire->sentAt[index - 1] >= 200ms);
    }
};

RACKPANEL_SUITE(Protocol2000Test)

} // namespace rackpanel::test

#include "protocol2000_test.moc"
