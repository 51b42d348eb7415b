#include "tests/support/scripted_rig.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

class OutageTest : public QObject
{
    Q_OBJECT

private slots:
    void goesOfflineAndReturns_data()
    {
        QTest::addColumn<QString>("model");
        QTest::addColumn<bool>("unplugged");
        for (const Model &model : firstModels()) {
            QTest::addRow("%s silent", qPrintable(model.name)) << model.name << false;
            QTest::addRow("%s unplugged", qPrintable(model.name)) << model.name << true;
        }
    }

    void goesOfflineAndReturns()
    {
        QFETCH(const QString, model);
        QFETCH(const bool, unplugged);
        // The return falls at different points between two tries.
        for (Duration away = 3s; away < 4s; away += 170ms) {
            ScriptedRig rig(model);
            Device &device =
                rig.model.isSwitcher() ? static_cast<Device &>(rig.addSwitcher()) : rig.addCard();
            rig.connectAll(2s);
            const Reading before = device.reading(1);
            rig.wire->silent = true;
            if (unplugged)
                rig.wire->unplug();
            QVERIFY(rig.clock.advanceUntil([&] { return !device.isOnline(); }, 4s));
            QCOMPARE(device.reading(1), Reading{.lastKnown = before.confirmed});
            QVERIFY(!device.trouble().isEmpty());

            rig.clock.advance(away);
            QVERIFY(rig.wire->opens < 20 && rig.wire->sent.size() < 20);
            rig.wire->silent = false;
            rig.wire->plug();
            QVERIFY(rig.clock.advanceUntil([&] { return device.isRead(); }, 1s));
            QCOMPARE(device.reading(1), before);
            QCOMPARE(device.trouble(), "");
        }
    }

    void aPortThatGoesDeafIsReopened()
    {
        ScriptedRig rig("K8090");
        const RelayCard &card = rig.addCard();
        rig.connectAll(2s);
        rig.wire->silent = true;
        QVERIFY(rig.clock.advanceUntil([&] { return rig.wire->opens == 2; }, 6s));
        // A unit that is only switched off must not have its port reopened without a pause.
        rig.clock.advance(1min);
        QVERIFY(rig.wire->opens > 2 && rig.wire->opens < 8);
        rig.wire->silent = false;
        QVERIFY(rig.clock.advanceUntil([&] { return card.isRead(); }));
        const int opens = rig.wire->opens;
        rig.line.reconnect();
        QCOMPARE(rig.wire->opens, opens + 1);
        QVERIFY(card.isOnline());
    }

    void commandsAreNeverReplayed_data()
    {
        QTest::addColumn<bool>("unplugged");
        QTest::addColumn<QString>("outcomes");
        QTest::newRow("silent") << false << "timed out, aborted, aborted";
        QTest::newRow("unplugged") << true << "aborted, aborted, aborted";
    }

    void commandsAreNeverReplayed()
    {
        QFETCH(const bool, unplugged);
        QFETCH(const QString, outcomes);
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        rig.wire->silent = true;
        switcher.route(routesOf(8, {1}), rig.order());
        switcher.route(routesOf(8, {2}), rig.order());
        if (unplugged)
            rig.wire->unplug();
        rig.settle();
        switcher.route(routesOf(8, {3}), rig.order());
        QCOMPARE(rig.outcomeNames(), outcomes);
        QCOMPARE(rig.outcomes.last().text, switcher.trouble());
        QCOMPARE(switcher.reading(1), (Reading{.lastKnown = 1, .failed = 8}));

        rig.wire->sent.clear();
        rig.wire->always("00 8A 84", "40 84 87");
        rig.wire->always("00 8B 80", "40 80 D8");
        rig.wire->silent = false;
        rig.wire->plug();
        rig.clock.advance(10s);
        QCOMPARE(rig.wire->sent.filter("00 A0") + rig.wire->sent.filter("00 8A")
                     + QStringList{"00 8B 80"},
                 rig.wire->sent);
        QCOMPARE(switcher.machineType(), 0xD8);
        QCOMPARE(rig.movements.size(), 1);
        QCOMPARE(rig.movements.first().cause, Movement::Cause::WhileOffline);
    }

    void silenceIsExplainedByTheEvidence_data()
    {
        QTest::addColumn<QString>("model");
        QTest::addColumn<bool>("echoes");
        QTest::addColumn<QString>("answer");
        QTest::addColumn<QString>("hint");
        for (const Model &model : firstModels()) {
            const QByteArray name = model.name.toLatin1();
            QTest::newRow(name + " nothing") << model.name << false << ""
                                             << "nothing came back";
            QTest::newRow(name + " loopback") << model.name << true << ""
                                              << "only our own bytes";
            QTest::newRow(name + " garbage") << model.name << false << "F8"
                                             << "not the " + model.name + "'s protocol";
        }
    }

    void silenceIsExplainedByTheEvidence()
    {
        QFETCH(const QString, model);
        QFETCH(const bool, echoes);
        QFETCH(const QString, answer);
        QFETCH(const QString, hint);
        ScriptedRig rig(model);
        Device &device =
            rig.model.isSwitcher() ? static_cast<Device &>(rig.addSwitcher()) : rig.addCard();
        rig.wire->echoes = echoes;
        rig.wire->always(rig.model.codec->heartbeat(1).toHex(' ').toUpper(), answer);
        device.monitor();
        QVERIFY(
            rig.clock.advanceUntil([&] { return device.state() != Device::State::Connecting; }));
        QVERIFY(!rig.clock.advanceUntil([&] { return !device.trouble().contains(hint); }));
    }

    void aSilentMachineOnALiveChainIsToldApart()
    {
        ScriptedRig rig("BC-2081S");
        const MatrixSwitcher &live = rig.addSwitcher(1);
        const MatrixSwitcher &silent = rig.addSwitcher(2);
        rig.connectAll(2s);
        rig.wire->always("01 A0", "");
        rig.clock.advance(4s);
        QVERIFY(!rig.clock.advanceUntil(
            [&] { return !live.isOnline() || !silent.trouble().contains("other machines"); }));
    }

    void aHungConnectionIsReplaced()
    {
        ScriptedRig rig("BC-2081S");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.wire->networked = true;
        rig.connectAll(2s);
        rig.wire->silent = true;
        QVERIFY(rig.clock.advanceUntil([&] { return rig.wire->opens == 2; }, 4s));
        rig.wire->silent = false;
        QVERIFY(rig.clock.advanceUntil([&] { return switcher.isRead(); }, 1s));

        // At once after a command, which would otherwise arrive when the network recovers.
        rig.wire->silent = true;
        switcher.route(routesOf(2, {1}), rig.order());
        QCOMPARE(rig.settle(), "timed out");
        QCOMPARE(rig.wire->opens, 3);
    }

    void aSilentMachineDoesNotCostItsNeighboursTheConnection()
    {
        ScriptedRig rig("BC-2081S");
        rig.addSwitcher(1);
        rig.addSwitcher(2);
        rig.wire->networked = true;
        rig.wire->always("01 A0", "");
        rig.connectAll(10s);
        rig.clock.advance(1min);
        QCOMPARE(rig.wire->opens, 1);
    }

    void aStrangerIsNoLongerAsked_data()
    {
        QTest::addColumn<QString>("model");
        QTest::addColumn<QString>("query");
        QTest::addColumn<QString>("answer");
        QTest::addColumn<QString>("stranger");
        QTest::newRow("overlooks bit 3") << "VS-808"
                                         << "00 8A 81"
                                         << "40 82"
                                         << "a BC-2081S";
        QTest::newRow("repeats bit 3") << "VS-808"
                                       << "00 8A 81"
                                       << "40 8A"
                                       << "a BC-2081S";
        QTest::newRow("behind a server") << "VS-606"
                                         << "00 8A 81"
                                         << "38 A2"
                                         << "a VS-1202N";
        QTest::newRow("at another speed") << "VS-1202N"
                                          << "00 A1"
                                          << "FE"
                                          << "a faster device";
    }

    void aStrangerIsNoLongerAsked()
    {
        QFETCH(const QString, model);
        QFETCH(const QString, query);
        QFETCH(const QString, answer);
        QFETCH(const QString, stranger);
        ScriptedRig rig(model);
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.wire->always(query, answer);
        switcher.monitor();
        rig.clock.advance(1h);
        switcher.route(routesOf(2, {1}), rig.order());
        QCOMPARE(rig.settle(), "aborted");
        QVERIFY(rig.wire->sent.count(query) <= 4);
        const qsizetype sent = rig.wire->sent.size();
        QVERIFY2(switcher.trouble().contains(stranger), qPrintable(switcher.trouble()));

        // The user's word is good for one more try, and so is a replug.
        rig.line.reconnect();
        rig.clock.advance(1min);
        QCOMPARE(rig.wire->sent.size(), 2 * sent);
        rig.wire->unplug();
        rig.addSwitcher();
        rig.wire->plug();
        QVERIFY(rig.clock.advanceUntil([&] { return switcher.isRead(); }));
    }

    void framesCutShortAreNoStranger()
    {
        ScriptedRig rig("VS-808");
        const MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        rig.wire->say("40 81 40 81 40 81 40 81 40 81 82");
        rig.clock.advance(2s);
        rig.wire->say("FF FE 00 13");
        rig.clock.advance(1min);
        QVERIFY(switcher.isOnline());
    }

    void closingReportsWhatIsInFlight()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &first = rig.addSwitcher(1);
        MatrixSwitcher &second = rig.addSwitcher(2);
        rig.connectAll(2s);
        first.route(routesOf(8, {1}), rig.order());
        second.route(routesOf(8, {1}), rig.order());
        second.retire();
        QCOMPARE(rig.outcomeNames(), "aborted");
        rig.line.close();
        rig.clock.advance(10s);
        QCOMPARE(rig.outcomeNames(), "aborted, aborted");
        QCOMPARE(rig.wire->takeSent(), "00 81 88");
        QCOMPARE(rig.wire->opens, 1);
    }
};

RACKPANEL_SUITE(OutageTest)

} // namespace rackpanel::test

#include "outage_test.moc"
