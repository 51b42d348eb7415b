#include "ui/widgets/notice_board.h"

#include "core/base/text.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/misclick_guard.h"
#include "ui/widgets/plain_text.h"

#include <QAccessible>
#include <QPainter>
#include <QPushButton>
#include <QToolButton>

namespace rackpanel::ui {

NoticeBoard::NoticeBoard(QWidget *parent)
    : QWidget(parent),
      m_time(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::Elide)),
      m_text(new PlainLabel({}, &Theme::text, PlainLabel::Overflow::TwoLines)),
      m_action(new QPushButton),
      m_otherAction(new QPushButton),
      m_next(iconButton("right", tr("Next notice")))
{
    m_time->setObjectName("noticeTime");
    m_time->setFixedWidth(fontMetrics().horizontalAdvance("00:00:00") + 4);
    m_text->setObjectName("notice");
    m_text->setFont(scaled(font(), 0.95));
    m_action->setObjectName("noticeAction");
    m_otherAction->setObjectName("otherNoticeAction");
    m_next->setObjectName("nextNotice");
    m_next->setToolButtonStyle(Qt::ToolButtonTextBesideIcon);
    QToolButton *details = iconButton("more", tr("Show all of it"));
    QToolButton *dismiss = iconButton("close", tr("Dismiss"));
    dismiss->setObjectName("dismiss");
    auto *row = createLayout<QHBoxLayout>(this, {32, 1, 4, 1}, 4);
    row->setSizeConstraint(QLayout::SetNoConstraint);
    row->addWidget(m_time);
    row->addWidget(m_text, 1);
    for (QWidget *button :
         std::initializer_list<QWidget *>{m_otherAction, m_action, m_next, details, dismiss})
        row->addWidget(button);

    connect(dismiss, &QToolButton::clicked, this,
            [this] { post({.topic = m_notices.first().topic}); });
    connect(details, &QToolButton::clicked, this,
            [this] { showText(window(), tr("Details"), m_notices.first().lines.join("\n\n")); });
    connect(m_next, &QToolButton::clicked, this, [this] {
        m_notices << m_notices.takeFirst();
        showFirst();
    });
    for (QPushButton *button : {m_action, m_otherAction}) {
        button->setFocusPolicy(Qt::TabFocus);
        connect(button, &QPushButton::clicked, this, [this, button] {
            const Notice notice = m_notices.first();
            post({.topic = notice.topic});
            (button == m_action ? notice.act : notice.otherAct)();
        });
    }
    hide();
}

void NoticeBoard::post(const Notice &notice)
{
    const bool replaces =
        m_notices.removeIf([&notice](const Notice &old) { return old.topic == notice.topic; }) > 0;
    if (notice.lines.isEmpty() && !replaces)
        return;
    using enum Notice::Topic;
    // The newest is in front, but no mere remark covers an alarm. A file's notice has the mend,
    // which its alert lacks.
    const Notice::Topic first = m_notices.value(0).topic;
    const bool goesBehind = (first == Alarm && notice.level == Notice::Level::Info)
                            || (notice.topic == Alerts && (first == Holds || first == RackFile));
    if (!notice.lines.isEmpty())
        m_notices.insert(goesBehind ? 1 : 0, notice);
    // The same button is about to do something else.
    MisclickGuard::suspendClicks(m_action);
    MisclickGuard::suspendClicks(m_otherAction);
    showFirst();
    QAccessibleEvent alert(this, QAccessible::Alert);
    if (!notice.lines.isEmpty())
        QAccessible::updateAccessibility(&alert);
}

void NoticeBoard::review()
{
    bool any = false;
    for (Notice &notice : m_notices) {
        if (std::optional<Notice> revised = notice.revise ? notice.revise() : std::nullopt) {
            revised->time = notice.time;
            notice = *revised;
            any = true;
        }
    }
    if (m_notices.removeIf([](const Notice &notice) { return notice.lines.isEmpty(); }) > 0)
        MisclickGuard::suspendClicks(m_action);
    if (any)
        showFirst();
}

void NoticeBoard::clear()
{
    m_notices.clear();
    showFirst();
}

void NoticeBoard::showFirst()
{
    // Hiding would pass the focus on, perhaps to a relay's button.
    if (QWidget *focused = window()->focusWidget(); isAncestorOf(focused) && focused != m_next)
        focused->clearFocus();
    if (m_next->hasFocus() && m_notices.size() < 2)
        m_next->clearFocus();
    setVisible(!m_notices.isEmpty());
    emit changed();
    if (m_notices.isEmpty())
        return;
    const Notice &notice = m_notices.first();
    m_time->setText(notice.time.toString("HH:mm:ss"));
    m_text->setText(notice.lines.mid(0, 8).join('\n'));
    setAccessibleName(m_text->text());
    m_action->setText(notice.verb);
    m_action->setVisible(!notice.verb.isEmpty());
    m_otherAction->setText(notice.otherVerb);
    m_otherAction->setVisible(!notice.otherVerb.isEmpty());
    m_next->setText(num(m_notices.size() - 1));
    m_next->setVisible(m_notices.size() > 1);
    update();
}

void NoticeBoard::resizeEvent(QResizeEvent *)
{
    m_time->setVisible(width() > 30 * fontMetrics().height());
}

void NoticeBoard::paintEvent(QPaintEvent *)
{
    const Theme theme(palette());
    const bool warns = m_notices.value(0).level == Notice::Level::Warning;
    const QColor colour = warns ? theme.failed : theme.accent;
    QPainter painter(this);
    paintCard(painter, rect(), blend(theme.surface, colour, 0.1F),
              blend(theme.surface, colour, 0.5F));
    paintIcon(painter, warns ? "warning" : "info", {17, height() / 2}, 20, colour);
}

} // namespace rackpanel::ui
