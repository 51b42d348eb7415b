#include "core/config/model_file.h"
#include "core/protocol/k8090_codec.h"
#include "core/storage/storage.h"
#include "tests/support/scratch.h"
#include "tests/support/suite.h"

#include <QRegularExpression>

namespace rackpanel::test {

/// Replays each report of the guided check in tests/fixtures/checks against the codec. Those named
/// simulated-* come from our own simulators, and prove nothing of a real unit.
class CheckReportsTest : public QObject
{
    Q_OBJECT

    /// The state that the frames leave each output or relay in, as an answer would word it.
    static void noteStates(const Model &model, const QByteArray &frame, int asked,
                           QMap<int, int> &states)
    {
        if (!model.isSwitcher()) {
            const k8090::Packet packet = k8090::decode(frame).value_or(k8090::Packet());
            for (const int relay : k8090::allRelays.numbers()) {
                if (packet.command == k8090::Command::RelayStatus)
                    states[relay] = k8090::Status(packet).on.contains(relay) ? 1 : 0;
            }
            return;
        }
        using enum SwitcherMessage::Kind;
        for (const SwitcherMessage &message : model.switcherCodec().decodeAll(frame)) {
            for (int output = 1; output <= model.outputs && message.isAbout(model.level);
                 ++output) {
                if (message.kind == RouteAll || (message.kind == Route && message.output == output)
                    || (message.kind == Status && output == asked))
                    states[output] = message.input;
            }
        }
    }

private slots:
    void theBytesMeanWhatTheOwnerSaw_data()
    {
        QTest::addColumn<QString>("path");
        for (const QFileInfo &file : QDir(FIXTURES_DIR "/checks").entryInfoList({"*.json"}))
            QTest::newRow(qPrintable(file.fileName())) << file.filePath();
    }

    void theBytesMeanWhatTheOwnerSaw()
    {
        QFETCH(const QString, path);
        const Result<Json> report = parseJson(*readFile(path), path);
        VERIFY_OK(report);
        JsonReader reader(path);
        const Model *model = readModel(reader, *report);
        QVERIFY(model);
        QMap<int, int> states;
        int asked = 0;
        int answers = 0;
        for (const Json &step : report->find("steps")->children) {
            for (const Json &entry : step.find("frames")->children) {
                const QByteArray frame = QByteArray::fromHex(entry.text.sliced(2).toLatin1());
                QVERIFY2(model->codec->inspect(frame) || entry.text.endsWith(" A0"),
                         qPrintable(entry.text));
                const auto sent = entry.text.startsWith('>') && model->isSwitcher()
                                      ? model->switcherCodec().decode(frame)
                                      : std::nullopt;
                asked = sent ? sent->output : asked;
                // A VS-1202N confirms a route without stating it.
                if (entry.text.startsWith('<')
                    || (sent && model->switcherCodec().traits().anonymousReplies))
                    noteStates(*model, frame, asked, states);
            }
            const Json *number = step.find("number");
            const QString seen = step.find("answer") ? step.find("answer")->text : "skip";
            if (!number || seen == "skip" || seen == "done")
                continue;
            ++answers;
            if (model->isSwitcher())
                QCOMPARE(states.value(number->text.toInt(), -1), seen.toInt());
            else
                QCOMPARE(states.value(seen.toInt()), 1);
        }
        QVERIFY(answers > 0);
    }
};

RACKPANEL_SUITE(CheckReportsTest)

} // namespace rackpanel::test

#include "check_reports_test.moc"
