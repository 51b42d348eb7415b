#pragma once

#include "core/device/reading.h"
#include "core/link/line.h"

namespace rackpanel {

struct Findings
{
    QList<DetectedDevice> devices;
    /// Why a unit that answered cannot be used.
    QString trouble;
};

// Each of these jobs finds out whether one machine is there, and what it is. It sends only queries.

/// For the VS-808, VS-606, VS-1202N, BC-2081S and K8090.
std::unique_ptr<Job> identifyFixedModel(const Codec &codec, int machine, Findings &findings);
std::unique_ptr<Job> identifyProtocol2000(const Line &line, int machine, Findings &findings);
std::unique_ptr<Job> identifyProtocol3000(Findings &findings);

/// The part that the jobs for Protocol 2000 and 3000 share.
class IdentifyLaterModelJob : public Job
{
protected:
    using Kind = SwitcherMessage::Kind;
    /// Empty if none came.
    using Answer = std::optional<SwitcherMessage>;

    IdentifyLaterModelJob(const SwitcherCodec &codec, int machine, Findings &findings)
        : m_codec(&codec), m_machine(machine), m_findings(findings)
    {
    }

    static bool isGiven(const Answer &answer) { return answer && answer->kind != Kind::Refused; }

    void ask(SwitcherMessage query, const std::function<void(const Answer &)> &then, int tries = 2);
    /// Finds the highest output or input for which a query of that kind is answered. It gives 0 if
    /// there is none, or no end: a unit that answers for any number has told nothing.
    void count(Kind kind, const std::function<void(int)> &then, int known = 0,
               int beyond = ChannelSet::largest + 2);
    /// Ends the job. Adds the unit's video level, and its audio level if that answers. A count that
    /// is not known is 0.
    void settle(const Model &row, ModelKeys keys, int inputs, int outputs, QStringList cautions);
    /// For a size that the unit has not told.
    static QString sizeCaution();
    void refuse(const QString &reason);

    const SwitcherCodec *m_codec;
    int m_machine;

private:
    Findings &m_findings;
    Answer m_answer;
};

} // namespace rackpanel
