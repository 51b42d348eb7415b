#pragma once

#include "core/seat/client/seat.h"

namespace rackpanel {

/// The guided check of one device. A reply cannot show which socket was really selected, so it
/// moves one thing at a time and asks what the owner sees. It switches through the rack like anyone
/// else.
class UnitCheck : public QObject
{
    Q_OBJECT

public:
    struct Question
    {
        /// "start", "input", "relay", "press" or "cable"
        QString ask;
        QString text;
        /// For "input".
        int output = 0;
        /// What may be answered, besides "skip".
        QStringList choices;
    };

    struct Verdict
    {
        /// What is wrong, or has not been tested.
        QStringList findings;
        /// Those that would make the device right.
        ModelKeys keys;
        /// The bytes and the answers, with no label, port or other name of the user's.
        QByteArray report;
    };

    UnitCheck(Seat &seat, DeviceConfig device, QObject *parent);

    /// Reads the device, and asks for consent.
    void start();
    /// Fails if it is not an answer to the open question.
    Result<> answer(const QString &text);
    /// Puts back what has been changed, and finishes.
    void stop();

signals:
    void asked(const rackpanel::UnitCheck::Question &question);
    void finished(const rackpanel::UnitCheck::Verdict &verdict);

private:
    /// It makes the changes, or else reads the device. Then it asks about that output or relay.
    struct Step
    {
        QList<Change> changes;
        QString ask;
        int number = 0;
        bool putsBack = false;
    };

    void planSwitcher();
    void planCard();
    void next();
    void onDone(const Report &report);
    Question questionFor(const Step &step) const;
    void judgeInput(int seen);
    /// Stops the check if anything but `own` has been switched since it last looked.
    void giveWay(ChannelSet own);
    /// What undoes the changes so far, except where somebody else has been since.
    QList<Change> undoing() const;
    void fail(const QString &finding, const ModelKeys &keys = {});
    void finish();

    Seat &m_seat;
    DeviceConfig m_device;
    Step m_step;
    QList<Step> m_steps;
    std::optional<Question> m_question;
    /// The state before the first change, and after the latest.
    RackState m_before;
    RackState m_after;
    QList<Change> m_made;
    /// What somebody else has switched meanwhile.
    ChannelSet m_theirs;
    /// The step's frames so far, and the report's steps.
    Json m_frames = Json::array();
    Json m_record = Json::array();
    /// The unit has reported input 0, which may be off or its first.
    bool m_heardZero = false;
    bool m_isConfirmedByEye = false;
    bool m_wasListening = false;
    Verdict m_verdict;
};

} // namespace rackpanel
