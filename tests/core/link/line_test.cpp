#include "core/sim/simulated_line.h"
#include "tests/support/scripted_rig.h"
#include "tests/support/suite.h"
#include "tests/support/test_models.h"

namespace rackpanel::test {

class LineTest : public QObject
{
    Q_OBJECT

    static void obeyRoutes(ScriptedRig &rig)
    {
        for (int output = 1; output <= 8; ++output) {
            for (int input = 1; input <= 8; ++input) {
                const QString route = QString("8%1 8%2").arg(output).arg(input);
                rig.wire->always("00 " + route, "40 " + route);
            }
        }
    }

private slots:
    void theQueueIsBounded()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher();
        obeyRoutes(rig);
        rig.connectAll();
        for (int click = 0; click < Line::maxQueuedCommands + 2; ++click)
            switcher.route(routesOf(1 + click % 8, {2}), rig.order());
        QCOMPARE(rig.outcomeNames(), "aborted, aborted");
        QVERIFY(rig.outcomes.first().text.contains("Too many"));
        QCOMPARE(rig.settle().count("confirmed"), Line::maxQueuedCommands);
    }

    void aWaitingCommandHoldsOnlyItsOutput_data()
    {
        QTest::addColumn<bool>("passes");
        QTest::addColumn<QString>("sent");
        QTest::addColumn<QString>("outcomes");
        QTest::newRow("passes") << true << "00 81 88, 00 81 87"
                                << "confirmed, confirmed";
        QTest::newRow("fails") << false << "00 81 87"
                               << "locked, confirmed";
    }

    void aWaitingCommandHoldsOnlyItsOutput()
    {
        QFETCH(const bool, passes);
        QFETCH(const QString, sent);
        QFETCH(const QString, outcomes);
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher(1);
        MatrixSwitcher &neighbour = rig.addSwitcher(2);
        obeyRoutes(rig);
        rig.wire->always("01 81 88", "41 81 88");
        rig.connectAll();
        CommandOptions gated = rig.order();
        bool waits = true;
        gated.notBefore = [&waits] { return waits ? Duration::max() : Duration::min(); };
        gated.check = [passes](const SendCheck &) {
            return passes ? SendDecision{} : SendDecision{.end = Outcome{Outcome::Kind::Locked}};
        };
        switcher.route(routesOf(8, {1}), gated);
        switcher.route(routesOf(7, {1}), rig.order());
        switcher.route(routesOf(8, {2}), {});
        neighbour.route(routesOf(8, {1}), {});
        rig.clock.advance(10s);
        QCOMPARE(rig.wire->takeSent(), "00 82 88, 01 81 88");
        waits = false;
        switcher.reconsider();
        QCOMPARE(rig.settle(), outcomes);
        QCOMPARE(rig.wire->takeSent(), sent);
    }

    void aPollFindsAnUnannouncedPress()
    {
        ScriptedRig rig("VS-808");
        const MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll(2s);
        for (int input = 1; input <= 7; ++input) {
            rig.wire->always("00 8A 88", QString("40 88 8%1").arg(input));
            QVERIFY(
                rig.clock.advanceUntil([&] { return switcher.reading(8).confirmed == input; }, 2s));
            QCOMPARE(rig.movements.last().cause, Movement::Cause::FrontPanel);
        }
        rig.line.setSettings({.poll = 0ms});
        rig.clock.advance(1s);
        rig.wire->sent.clear();
        rig.clock.advance(1min);
        QCOMPARE(rig.wire->takeSent(), "");
    }

    void pollingTakesHalfOfTheLineAtMost()
    {
        for (const Model &model : firstModels()) {
            ManualClock clock;
            auto *cable = new SimulatedLine(model.format(), clock);
            Line line("test", std::unique_ptr<Transport>(cable), *model.codec, clock);
            line.setSettings({.poll = 1ms});
            std::vector<std::unique_ptr<Device>> devices;
            for (int machine = 1; machine <= std::min(3, model.format().machines); ++machine) {
                cable->add(model, machine);
                if (model.isSwitcher())
                    devices.push_back(std::make_unique<MatrixSwitcher>(model, machine, line));
                else
                    devices.push_back(std::make_unique<RelayCard>(model, line));
                devices.back()->monitor();
            }
            const auto frames = [&line] { return line.health().sent + line.health().received; };
            clock.advance(1s);
            const qint64 before = frames();
            clock.advance(4s);
            const Duration busy =
                model.format().wireTime((frames() - before) * model.format().frameSize);
            line.close();
            QVERIFY2(busy > 1s && busy < 2050ms, qPrintable(model.name));
        }
    }

    void pollingYieldsToACommand()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher();
        obeyRoutes(rig);
        rig.connectAll(2s);
        QVERIFY(rig.clock.advanceUntil([&] { return !rig.wire->sent.isEmpty(); }));
        switcher.route(routesOf(8, {1}), rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        QCOMPARE(rig.wire->takeSent(), "00 8A 81, 00 81 88");
        QCOMPARE(rig.wire->sentAt[1] - rig.wire->sentAt[0], ScriptedTransport::answerTime);
    }

    void aSilentMachineDoesNotDelayItsNeighbours()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher(1);
        for (int machine = 2; machine <= 8; ++machine)
            rig.addSwitcher(machine);
        obeyRoutes(rig);
        rig.connectAll(2s);
        for (int machine = 2; machine <= 8; ++machine)
            rig.wire->always(QString("0%1 8A 81").arg(machine - 1), "");
        for (int click = 0; click < 100; ++click) {
            const Duration start = rig.clock.now();
            switcher.route(routesOf(1 + click % 8, {1}), rig.order());
            rig.settle();
            QVERIFY(rig.outcomes.last().confirmed());
            QVERIFY(rig.clock.now() - start < 40ms);
            rig.clock.advance(53ms);
        }
    }

    void settingsPaceTheLine()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        rig.line.setSettings({.timeout = 1s, .gap = 80ms, .poll = 0ms});
        rig.wire->once("00 81 88", "40 81 88", 900ms);
        rig.wire->once("00 82 88", "40 82 88");
        switcher.route(routesOf(8, {1}), rig.order());
        switcher.route(routesOf(8, {2}), rig.order());
        QCOMPARE(rig.settle(), "confirmed, confirmed");
        QCOMPARE(rig.wire->sentAt.size(), 2);
        QCOMPARE(rig.wire->sentAt[1] - rig.wire->sentAt[0], 980ms);
    }

    void bytesFromBeforeACommandDoNotAnswerIt()
    {
        ScriptedRig rig("VS-808");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        rig.wire->once("00 81 88", "40 81 88 40 82 88");
        switcher.route(routesOf(8, {1}), rig.order());
        switcher.route(routesOf(8, {2}), rig.order());
        rig.clock.advance(100ms);
        QCOMPARE(rig.outcomeNames(), "confirmed");
    }

    void trafficAndHealthTellTheStory()
    {
        ScriptedRig rig("BC-2081S");
        MatrixSwitcher &switcher = rig.addSwitcher();
        rig.connectAll();
        QStringList log;
        connect(&rig.line, &Line::traffic, this, [&log](const Traffic &entry) {
            log << entry.toText().mid(entry.timeText().size()).simplified();
        });
        rig.wire->once("00 87", "00 87");
        rig.wire->once("00 87", "FF FE 40 87");
        switcher.route(routesOf(8, {1}), rig.order());
        QCOMPARE(rig.settle(), "confirmed");
        const QString meaning = " machine 1: input 8 to output 1";
        QCOMPARE(log, QStringList({"test sent 00 87" + meaning, "test echo 00 87" + meaning,
                                   "test time-out 00 87" + meaning, "test retry 00 87" + meaning,
                                   "test discarded FF FE not part of any frame",
                                   "test received 40 87" + meaning}));
        const Line::Health &health = rig.line.health();
        QCOMPARE(QList({health.retries, health.timeouts, health.echoes, health.discardedBytes}),
                 QList<qint64>({1, 1, 1, 2}));
        QCOMPARE(health.roundTrip, ScriptedTransport::answerTime);
    }

    void whenAllKeepsWhatMattersMost()
    {
        const auto combine = [](const QList<Outcome> &outcomes) {
            QString text;
            const Done each =
                whenAll(outcomes.size(), [&text](const Outcome &all) { text += all.text; });
            std::ranges::for_each(outcomes, each);
            return text;
        };
        using enum Outcome::Kind;
        QCOMPARE(combine({{Confirmed, "caution"}, {}}), "caution");
        QCOMPARE(combine({{Superseded, "a"}, {TimedOut, "b"}, {Aborted, "c"}, {}}), "b");
    }
};

RACKPANEL_SUITE(LineTest)

} // namespace rackpanel::test

#include "line_test.moc"
