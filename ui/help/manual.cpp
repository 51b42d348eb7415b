#include "ui/help/manual.h"

#include "core/base/text.h"
#include "ui/help/manual_view.h"
#include "ui/style/icons.h"
#include "ui/widgets/controls.h"

#include <QBoxLayout>
#include <QFile>
#include <QListWidget>
#include <QPointer>
#include <QRegularExpression>
#include <QScreen>
#include <QShortcut>
#include <QToolButton>

namespace rackpanel::ui {

namespace {

class ManualWindow final : public QWidget
{
public:
    ManualWindow() : m_view(new ManualView), m_contents(new QListWidget), m_find(new TextField)
    {
        setObjectName("manual");
        setWindowTitle(Text::tr("Manual"));
        setWindowIcon(applicationIcon());
        setAttribute(Qt::WA_DeleteOnClose);
        setAttribute(Qt::WA_QuitOnClose, false);
        auto *side = new QVBoxLayout;
        side->addLayout(createTools());
        side->addWidget(m_contents);
        auto *row = new QHBoxLayout(this);
        row->addLayout(side);
        row->addWidget(m_view, 1);
        listPages();
        new QShortcut(QKeySequence::Cancel, this, this, &QWidget::close);
        new QShortcut(QKeySequence::Find, this, m_find, qOverload<>(&QWidget::setFocus));
        resize(QSize(1040, 760).boundedTo(screen()->availableSize() - QSize(0, 32)));
    }

    void open(const QString &page)
    {
        show();
        m_view->setSource(ManualView::urlOf(page));
        m_view->setFocus();
        raise();
        activateWindow();
    }

private:
    QLayout *createTools()
    {
        QToolButton *back = iconButton("left", Text::tr("Back"));
        back->setEnabled(false);
        connect(back, &QToolButton::clicked, m_view, &QTextBrowser::backward);
        connect(m_view, &QTextBrowser::backwardAvailable, back, &QWidget::setEnabled);
        m_find->setPlaceholderText(Text::tr("Find on this page"));
        m_find->setAccessibleName(m_find->placeholderText());
        m_find->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        connect(m_find, &QLineEdit::returnPressed, this, [this] {
            if (m_view->find(m_find->text()))
                return;
            m_view->moveCursor(QTextCursor::Start);
            m_view->find(m_find->text());
        });
        auto *tools = new QHBoxLayout;
        tools->addWidget(back);
        tools->addWidget(m_find, 1);
        return tools;
    }

    /// The README's table of the manual is the table of contents.
    void listPages()
    {
        static const QRegularExpression tableRow(R"(\n\| \[([^\]]+)\]\(docs/([^)]+)\) \|)");
        QFile file(":/manual/README.md");
        const QString readme = file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
        for (const QRegularExpressionMatch &match : tableRow.globalMatch(readme))
            (new QListWidgetItem(match.captured(1), m_contents))
                ->setData(Qt::UserRole, match.captured(2));
        m_contents->setAccessibleName(Text::tr("Contents"));
        m_contents->setFixedWidth(m_contents->sizeHintForColumn(0) + 24);
        connect(m_contents, &QListWidget::currentItemChanged, this,
                [this](const QListWidgetItem *item) {
                    if (const QString page = item->data(Qt::UserRole).toString();
                        page != m_view->source().fileName())
                        m_view->setSource(ManualView::urlOf(page));
                });
        connect(m_view, &QTextBrowser::sourceChanged, this, [this](const QUrl &url) {
            for (int row = 0; row < m_contents->count(); ++row) {
                if (m_contents->item(row)->data(Qt::UserRole) == url.fileName())
                    m_contents->setCurrentRow(row);
            }
        });
    }

    ManualView *m_view;
    QListWidget *m_contents;
    TextField *m_find;
};

QPointer<ManualWindow> &manualWindow()
{
    static QPointer<ManualWindow> window;
    return window;
}

} // namespace

void showManual(const QString &page)
{
    // It has no parent, since a dialog blocks all windows that share one with it.
    ManualWindow *window = manualWindow() ? manualWindow().data() : new ManualWindow;
    manualWindow() = window;
    window->open(page);
}

void closeManual()
{
    delete manualWindow().data();
}

} // namespace rackpanel::ui
