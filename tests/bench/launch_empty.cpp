#include <QApplication>
#include <QMainWindow>

namespace {

class EmptyWindow : public QMainWindow
{
protected:
    void paintEvent(QPaintEvent *) override
    {
        std::puts("drawn");
        std::fflush(stdout);
    }
};

} // namespace

int main(int argc, char *argv[])
{
    const QApplication application(argc, argv);
    EmptyWindow window;
    window.resize(1200, 780);
    window.show();
    return QApplication::exec();
}
