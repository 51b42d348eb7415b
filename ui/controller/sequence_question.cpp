#include "ui/controller/sequence_question.h"

#include "core/base/text.h"
#include "core/seat/client/seat.h"
#include "ui/widgets/dialog.h"

namespace rackpanel::ui {

void confirmEndingSequences(QWidget *parent, const Seat &seat, const QString &question,
                            const QString &verb, const std::function<void()> &then)
{
    const QStringList names = textsOf(seat.sequences(), &RunningSequence::name);
    confirm(parent, Text::tr("A Sequence Is Running"), question.arg(names.join(", ")), verb, then);
}

} // namespace rackpanel::ui
