#include "core/base/text.h"
#include "core/device/identify_job.h"

namespace rackpanel {
namespace {

class IdentifyFixedJob final : public Job
{
public:
    IdentifyFixedJob(const Codec &codec, int machine, QList<DetectedDevice> &found)
        : m_codec(codec), m_machine(machine), m_found(found)
    {
    }

private:
    void start() override
    {
        // Any frame shows that the machine is there; the pause lets the rest of its answer pass.
        const auto anything = [](QByteArrayView) { return Match::Perhaps; };
        send({.frame = m_codec.heartbeat(m_machine),
              .match = anything,
              .replyFrames = 2,
              .attempts = 3,
              .quiet = m_codec.format().wireTime(6)},
             [this](bool answered) {
                 if (!answered)
                     finish();
                 else if (&m_codec == &vs808Codec())
                     askForLastOutput();
                 else
                     settle(&*std::ranges::find(allModels(), &m_codec, &Model::codec), {});
             });
    }

    /// Only the VS-808 and the VS-606 share a codec.
    void askForLastOutput()
    {
        constexpr int last = 8;
        const auto isLast = [](QByteArrayView frame) {
            return vs808Codec().decode(frame)->output == last ? Match::Yes : Match::No;
        };
        send(
            {.frame = vs808Codec().encode(
                 {.kind = SwitcherMessage::Kind::QueryRoute, .machine = m_machine, .output = last}),
             .match = isLast,
             .attempts = 2},
            [this](bool answered) {
                settle(*findModel(answered ? "VS-808" : "VS-606"),
                       Text::tr("A VS-808 and a VS-606 give the same answers, but for outputs 7 "
                                "and 8. Check the front panel."));
            });
    }

    void settle(const Model *model, const QString &caution)
    {
        m_found.append({.model = model,
                        .machine = m_machine,
                        .isGuess = !caution.isEmpty(),
                        .caution = caution});
        finish();
    }

    const Codec &m_codec;
    int m_machine;
    QList<DetectedDevice> &m_found;
};

} // namespace

std::unique_ptr<Job> identifyFixedModel(const Codec &codec, int machine, Findings &findings)
{
    return std::make_unique<IdentifyFixedJob>(codec, machine, findings.devices);
}

} // namespace rackpanel
