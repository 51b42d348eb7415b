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
        m_candidates.clear();
        for (const Model &model : allModels()) {
            if (model.codec == &m_codec)
                m_candidates << &model;
        }
        std::ranges::sort(m_candidates, std::greater(), &Model::outputs);
        // Any frame shows that the machine is there; the pause lets the rest of its answer pass.
        const auto anything = [](QByteArrayView) { return Match::Perhaps; };
        send({.frame = m_codec.heartbeat(m_machine),
              .match = anything,
              .replyFrames = 2,
              .attempts = 3,
              .quiet = m_codec.format().wireTime(6)},
             [this](bool answered) { answered ? narrow() : finish(); });
    }

    void narrow(bool isGuess = false)
    {
        const Model *largest = m_candidates.takeFirst();
        if (m_candidates.isEmpty()) {
            settle(largest, isGuess);
            return;
        }
        const SwitcherCodec &codec = largest->switcherCodec();
        const auto lastOutput = [&codec, largest](QByteArrayView frame) {
            return codec.decode(frame)->output == largest->outputs ? Match::Yes : Match::No;
        };
        send({.frame = codec.encode({.kind = SwitcherMessage::Kind::QueryRoute,
                                     .machine = m_machine,
                                     .output = largest->outputs}),
              .match = lastOutput,
              .attempts = 2},
             [this, largest](bool answered) { answered ? settle(largest, true) : narrow(true); });
    }

    void settle(const Model *model, bool isGuess)
    {
        m_found.append({.model = model,
                        .machine = m_machine,
                        .isGuess = isGuess,
                        .caution = isGuess
                                       ? Text::tr("A VS-808 and a VS-606 give the same answers, "
                                                  "but for outputs 7 and 8. Check the front panel.")
                                       : QString()});
        finish();
    }

    const Codec &m_codec;
    int m_machine;
    QList<DetectedDevice> &m_found;
    QList<const Model *> m_candidates;
};

} // namespace

std::unique_ptr<Job> identifyFixedModel(const Codec &codec, int machine, Findings &findings)
{
    return std::make_unique<IdentifyFixedJob>(codec, machine, findings.devices);
}

} // namespace rackpanel
