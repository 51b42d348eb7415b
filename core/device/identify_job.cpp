#include "core/device/identify_job.h"

#include "core/base/text.h"
#include "core/protocol/model_keys.h"

namespace rackpanel {

void IdentifyLaterModelJob::ask(SwitcherMessage query,
                                const std::function<void(const Answer &)> &then, int tries)
{
    query.machine = m_machine;
    m_answer.reset();
    send({.frame = m_codec->encode(query),
          .match =
              [this, query](QByteArrayView frame) {
                  m_answer = m_codec->answerIn(frame, query);
                  return m_answer ? Match::Yes : Match::No;
              },
          .extraWait = m_codec->traits().thinkTime},
         [this, query, then, tries](bool answered) {
             // A lost answer must not pass for "no".
             if (tries > 1 && (!answered || m_answer->reason == SwitcherMessage::Reason::Busy))
                 ask(query, then, tries - 1);
             else
                 then(Answer(m_answer));
         });
}

void IdentifyLaterModelJob::count(Kind kind, const std::function<void(int)> &then, int known,
                                  int beyond)
{
    if (beyond - known == 1) {
        then(known > ChannelSet::largest ? 0 : known);
        return;
    }
    const int middle = (known + beyond) / 2;
    // A query uses only one of the two numbers.
    ask({.kind = kind, .output = middle, .input = middle}, [=, this](const Answer &answer) {
        count(kind, then, isGiven(answer) ? middle : known, isGiven(answer) ? beyond : middle);
    });
}

void IdentifyLaterModelJob::settle(const Model &row, ModelKeys keys, int inputs, int outputs,
                                   QStringList cautions)
{
    constexpr int usualSize = 8;
    if (inputs == 0 || outputs == 0) {
        outputs = outputs > 0 ? outputs : usualSize;
        inputs = inputs > 0 ? inputs : outputs;
        if (!cautions.contains(sizeCaution()))
            cautions << sizeCaution();
    }
    keys[sizeKey] = num(inputs) + 'x' + num(outputs);
    const Result<const Model *> video = withKeys(row, keys);
    if (!video) {
        refuse(Text::tr("A %1 switcher answers, but cannot be used. %2")
                   .arg(row.name, video.error().text));
        return;
    }
    keys[levelKey] = "audio";
    const Result<const Model *> audio = withKeys(row, keys);
    const auto add = [this, cautions](const QList<const Model *> &levels) {
        for (const Model *model : levels)
            m_findings.devices.append({.model = model,
                                       .machine = m_machine,
                                       .isGuess = !cautions.isEmpty(),
                                       .caution = cautions.join(' ')});
        finish();
    };
    if (!audio) {
        add({*video});
        return;
    }
    m_codec = &(*video)->switcherCodec();
    ask({.kind = Kind::QueryRoute, .output = 1, .level = Level::Audio},
        [add, video = *video, audio = *audio](const Answer &answer) {
            add(isGiven(answer) ? QList{video, audio} : QList{video});
        });
}

QString IdentifyLaterModelJob::sizeCaution()
{
    return Text::tr("The unit did not tell its whole size. Check it against the front panel.");
}

void IdentifyLaterModelJob::refuse(const QString &reason)
{
    m_findings.trouble = reason;
    finish();
}

} // namespace rackpanel
