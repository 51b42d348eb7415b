#include "ui/widgets/notice_board.h"

#include "ui/style/icons.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/dialog.h"
#include "ui/widgets/plain_text.h"

#include <QAccessible>
#include <QPainter>
#include <QPushButton>
#include <QToolButton>

namespace rackpanel::ui {
namespace {

class Banner final : public QWidget
{
public:
    Banner(const Notice &notice, const std::function<void()> &withdraw) : m_level(notice.level)
    {
        constexpr qsizetype linesShown = 4;
        auto *row = new QHBoxLayout(this);
        row->setContentsMargins(38, 6, 6, 6);
        QStringList shown = notice.lines.mid(0, linesShown);
        for (QString &line : shown)
            line = line.size() > 400 ? line.left(400) + QChar(0x2026) : line;
        auto *text = new PlainLabel(shown.join('\n'));
        text->setObjectName("notice");
        row->addWidget(text, 1);
        setAccessibleName(text->text());
        if (shown != notice.lines)
            addButton(NoticeBoard::tr("Show All…"), [this, lines = notice.lines] {
                showText(window(), NoticeBoard::tr("Details"), lines.join("\n\n"));
            });
        if (!notice.verb.isEmpty()) {
            addButton(notice.verb, [withdraw, act = notice.act] {
                withdraw();
                act();
            })->setObjectName("noticeAction");
        }
        QToolButton *close = iconButton("close", NoticeBoard::tr("Dismiss"));
        connect(close, &QToolButton::clicked, this, withdraw);
        row->addWidget(close);
    }

protected:
    void paintEvent(QPaintEvent *) override
    {
        const Theme theme(palette());
        const bool warns = m_level == Notice::Level::Warning;
        const QColor colour = warns ? theme.failed : theme.accent;
        QPainter painter(this);
        paintCard(painter, rect(), blend(theme.surface, colour, 0.1F),
                  blend(theme.surface, colour, 0.5F));
        paintIcon(painter, warns ? "warning" : "info", {20, height() / 2}, 20, colour);
    }

private:
    QPushButton *addButton(const QString &text, const std::function<void()> &act)
    {
        auto *button = new QPushButton(text);
        button->setFocusPolicy(Qt::TabFocus);
        connect(button, &QPushButton::clicked, this, act);
        layout()->addWidget(button);
        return button;
    }

    Notice::Level m_level;
};

} // namespace

NoticeBoard::NoticeBoard(QWidget *parent) : QWidget(parent)
{
    auto *column = new QVBoxLayout(this);
    column->setContentsMargins(8, 0, 8, 4);
    column->setSpacing(4);
    hide();
}

void NoticeBoard::post(const Notice &notice)
{
    if (QWidget *old = m_banners.take(notice.topic)) {
        // Hiding would pass the focus on, perhaps to a relay's button.
        if (old->isAncestorOf(window()->focusWidget()))
            window()->focusWidget()->clearFocus();
        old->hide();
        old->deleteLater();
    }
    if (!notice.lines.isEmpty()) {
        auto *banner = new Banner(notice, [this, topic = notice.topic] { post({.topic = topic}); });
        m_banners[notice.topic] = banner;
        layout()->addWidget(banner);
        banner->show();
        QAccessibleEvent alert(banner, QAccessible::Alert);
        QAccessible::updateAccessibility(&alert);
    }
    setVisible(!m_banners.isEmpty());
}

void NoticeBoard::clear()
{
    for (const Notice::Topic topic : m_banners.keys())
        post({.topic = topic});
}

} // namespace rackpanel::ui
