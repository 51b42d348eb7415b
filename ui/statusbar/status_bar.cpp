#include "ui/statusbar/status_bar.h"

#include "ui/alerts/alert_button.h"
#include "ui/statusbar/device_summary.h"
#include "ui/statusbar/last_result.h"
#include "ui/statusbar/next_run.h"
#include "ui/statusbar/sequence_cell.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/notice_board.h"
#include "ui/widgets/plain_text.h"

#include <QPainter>

namespace rackpanel::ui {

StatusBar::StatusBar()
    : m_notices(new NoticeBoard(this)),
      m_hint(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::TwoLines))
{
    setSizeGripEnabled(false);
    setFixedHeight(2 * fontMetrics().height() + 11);
    m_hint->setParent(this);
    m_hint->setContentsMargins(6, 0, 0, 0);
    connect(this, &QStatusBar::messageChanged, this, [this](const QString &text) {
        m_hint->setText(text);
        arrange();
    });
    connect(m_notices, &NoticeBoard::changed, this, &StatusBar::arrange);
}

void StatusBar::setController(WindowController *controller)
{
    for (QWidget **part : {&m_result, &m_next, &m_sequence, &m_devices})
        delete std::exchange(*part, nullptr);
    delete std::exchange(m_alerts, nullptr);
    if (controller) {
        // Parts can post notices as they are made, so arrange() must not see only some of them.
        const QSignalBlocker quiet(m_notices);
        m_result = new LastResult(*controller);
        m_next = new NextRun(*controller);
        m_sequence = new SequenceCell(*controller);
        m_alerts = new AlertButton(*controller);
        m_devices = new DeviceSummary(*controller);
        for (QWidget *part :
             std::initializer_list<QWidget *>{m_result, m_next, m_sequence, m_alerts, m_devices})
            part->setParent(this);
        m_sequence->show();
        m_devices->show();
    }
    arrange();
}

void StatusBar::arrange()
{
    constexpr int gap = 4;
    const int unit = fontMetrics().height();
    const bool isNarrow = width() < 76 * unit;
    const bool hasNotice = !m_notices->isHidden();
    QRect left = rect().adjusted(gap, 4, 0, -3);
    const auto place = [&left](QWidget *part, int partWidth) {
        part->setGeometry(left.right() - partWidth, left.top(), partWidth, left.height());
        left.setWidth(left.width() - partWidth - gap);
    };
    QRect noticeRect = left;
    if (m_result) {
        place(m_devices, m_devices->width());
        m_alerts->setBrief(isNarrow);
        place(m_alerts, m_alerts->wantedWidth());
        place(m_sequence, std::clamp(width() / 5, 13 * unit, 24 * unit));
        noticeRect = left;
        place(m_next, std::clamp(width() / 6, 12 * unit, 22 * unit));
        noticeRect = isNarrow ? noticeRect : left;
        // In a narrow window a notice covers the next run, but never Stop.
        if (const bool isCovered = isNarrow && hasNotice; m_next->isHidden() != isCovered) {
            dropFocusWithin(m_next);
            m_next->setHidden(isCovered);
            MisclickGuard::suspendClicks(isCovered ? m_notices : m_next);
        }
        m_result->setGeometry(left);
        m_result->setVisible(!hasNotice && m_hint->text().isEmpty());
    }
    m_notices->setGeometry(noticeRect);
    m_hint->setGeometry(left);
    m_hint->setVisible(!hasNotice);
}

void StatusBar::resizeEvent(QResizeEvent *)
{
    arrange();
}

void StatusBar::paintEvent(QPaintEvent *)
{
    const Theme theme(palette());
    QPainter painter(this);
    painter.fillRect(rect(), theme.surface);
    painter.fillRect(0, 0, width(), 1, theme.line);
}

} // namespace rackpanel::ui
