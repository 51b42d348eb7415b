#include "core/base/text.h"
#include "core/device/identify_job.h"
#include "core/protocol/model_keys.h"

#include <QRegularExpression>

namespace rackpanel {
namespace {

class Identify2000Job final : public IdentifyLaterModelJob
{
public:
    Identify2000Job(const Line &line, int machine, Findings &findings)
        : IdentifyLaterModelJob(protocol2000Codec(), machine, findings), m_line(line)
    {
    }

private:
    void start() override
    {
        // Every probe costs a pause, so only the machine that a lone unit is gets several.
        const QByteArray heartbeat = m_codec->heartbeat(m_machine);
        probe(m_machine == 1 ? QByteArrayList{m_codec->handshake(1), heartbeat, heartbeat}
                             : QByteArrayList{heartbeat});
    }

    void probe(const QByteArrayList &frames)
    {
        // The heartbeat might switch whatever has sent bytes of another protocol.
        if (frames.isEmpty() || (m_line.strayBytes() > 0 && m_line.health().received == 0)) {
            finish();
            return;
        }
        send({.frame = frames.first(), .match = [](QByteArrayView) { return Match::Perhaps; }},
             [this, frames](bool answered) { answered ? askName() : probe(frames.sliced(1)); });
    }

    void askName()
    {
        ask({.kind = Kind::QueryName}, [this](const Answer &name) {
            noteName(name);
            ask({.kind = Kind::QuerySuffix}, [this](const Answer &suffix) {
                noteName(suffix);
                askSize();
            });
        });
    }

    /// By its form, since a VS-162AV answers both questions with the suffix.
    void noteName(const Answer &answer)
    {
        if (isGiven(answer) && answer->text != "0")
            (answer->text.front().isDigit() ? m_digits : m_suffix) = answer->text;
    }

    void askSize()
    {
        ask({.kind = Kind::QueryInputs}, [this](const Answer &size) {
            const int inputs = isGiven(size) ? size->input : 0;
            ask({.kind = Kind::QueryOutputs}, [this, inputs](const Answer &answer) {
                if (isGiven(answer)) {
                    conclude(inputs, answer->output, {});
                    return;
                }
                count(Kind::QueryRoute,
                      [this, inputs](int outputs) { conclude(inputs, outputs, {sizeCaution()}); });
            });
        });
    }

    bool fits(const Model &row, int inputs, int outputs) const
    {
        static const QRegularExpression form(R"(^[A-Z]+-(\d+)([A-Za-z]+)$)");
        const QRegularExpressionMatch name = form.match(row.name);
        return name.hasMatch() && keyChoices(row, protocolKey).contains("2000")
               && (m_digits.isEmpty() ? !m_suffix.isEmpty() && inputs > 0
                                      : name.captured(1) == m_digits)
               && name.captured(2).startsWith(m_suffix, Qt::CaseInsensitive)
               && (inputs == 0 || inputs == row.inputs) && (outputs == 0 || outputs == row.outputs);
    }

    void conclude(int inputs, int outputs, const QStringList &cautions)
    {
        QList<const Model *> rows;
        for (const Model &row : allModels()) {
            if (fits(row, inputs, outputs))
                rows << &row;
        }
        if (rows.isEmpty()) {
            settle(**findModel("Protocol 2000"), {}, inputs, outputs, cautions);
            return;
        }
        // In doubt, the longest pause suits them all.
        const Model &row = **std::ranges::max_element(rows, {}, [this](const Model *each) {
            return std::pair(!m_suffix.isEmpty()
                                 && each->name == each->name.left(3) + m_digits + m_suffix,
                             each->pause);
        });
        settle(row, {{protocolKey, "2000"}}, row.inputs, row.outputs,
               {Text::tr("Protocol 2000 tells only part of a model's name. Check it against the "
                         "front panel.")});
    }

    const Line &m_line;
    QString m_digits;
    QString m_suffix;
};

} // namespace

std::unique_ptr<Job> identifyProtocol2000(const Line &line, int machine, Findings &findings)
{
    return std::make_unique<Identify2000Job>(line, machine, findings);
}

} // namespace rackpanel
