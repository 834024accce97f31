// Shows each line of standard input as the weight on a sign, through bxc.dll.
//
//     csc /platform:x64 Weight.cs                  (or, with Mono: mcs Weight.cs)
//     scale-reader | Weight weighbridge.led COM3@57600
//
// Put bxc.dll beside the program. Copy the namespace Bxc into a program of your own; bxc.h
// describes each call. This is C# 5, which the compiler that comes with Windows takes.
using System;
using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using System.Text;
using System.Threading;

namespace Bxc
{
    public class BxcException : Exception
    {
        public BxcException(string message) : base(message) { }
    }

    // The library's text is UTF-8, and .NET's default for a string is the code page. So text goes
    // in as bytes, and comes out as a pointer, which .NET must not free.
    static class Native
    {
        const string Dll = "bxc";

        [DllImport(Dll)] public static extern IntPtr bxc_content_new();
        [DllImport(Dll)] public static extern void bxc_content_free(IntPtr content);
        [DllImport(Dll)] public static extern IntPtr bxc_content_error(IntPtr content);
        [DllImport(Dll)] public static extern int bxc_content_define(IntPtr content, byte[] name, byte[] value);
        [DllImport(Dll)] public static extern int bxc_content_compile(IntPtr content, byte[] path);

        [DllImport(Dll)] public static extern IntPtr bxc_sign_new();
        [DllImport(Dll)] public static extern void bxc_sign_free(IntPtr sign);
        [DllImport(Dll)] public static extern IntPtr bxc_sign_error(IntPtr sign);
        [DllImport(Dll)] public static extern IntPtr bxc_sign_warning(IntPtr sign);
        [DllImport(Dll)] public static extern int bxc_sign_open(IntPtr sign, byte[] target, uint address);
        [DllImport(Dll)] public static extern int bxc_sign_upload(IntPtr sign, IntPtr content, uint flags);
        [DllImport(Dll)] public static extern int bxc_sign_show(IntPtr sign, IntPtr content);
        [DllImport(Dll)] public static extern int bxc_sign_set(IntPtr sign, byte[] name, byte[] value);
        [DllImport(Dll)] public static extern int bxc_sign_update(IntPtr sign);
        [DllImport(Dll)] public static extern int bxc_sign_flush(IntPtr sign);

        // A NUL would end the text early, and so cut a number short.
        public static byte[] Bytes(string text)
        {
            return Encoding.UTF8.GetBytes(text.Replace('\0', '?') + "\0");
        }

        public static string Text(IntPtr text)
        {
            int size = 0;
            while (Marshal.ReadByte(text, size) != 0)
                size++;

            var bytes = new byte[size];
            Marshal.Copy(text, bytes, 0, size);
            return Encoding.UTF8.GetString(bytes);
        }
    }

    public sealed class Content : IDisposable
    {
        internal IntPtr Handle = Native.bxc_content_new();

        public void Define(string name, string value)
        {
            Check(Native.bxc_content_define(Handle, Native.Bytes(name), Native.Bytes(value)));
        }

        public void Compile(string path) { Check(Native.bxc_content_compile(Handle, Native.Bytes(path))); }

        public void Dispose()
        {
            Native.bxc_content_free(Handle);
            Handle = IntPtr.Zero;
        }

        void Check(int result)
        {
            if (result != 0)
                throw new BxcException(Native.Text(Native.bxc_content_error(Handle)));
        }
    }

    // Calls wait for the sign, so keep them off the thread of a window, and on one thread at a time.
    public sealed class Sign : IDisposable
    {
        public const uint AnyAddress = 0xFFFE;

        IntPtr handle = Native.bxc_sign_new();

        public void Open(string target, uint address = AnyAddress)
        {
            Check(Native.bxc_sign_open(handle, Native.Bytes(target), address));
        }

        public void Upload(Content content) { Check(Native.bxc_sign_upload(handle, content.Handle, 0)); }

        // The content must outlast the sign.
        public void Show(Content content) { Check(Native.bxc_sign_show(handle, content.Handle)); }

        public void Set(string name, string value)
        {
            Check(Native.bxc_sign_set(handle, Native.Bytes(name), Native.Bytes(value)));
        }

        // Sends what is due, and gives a warning or "".
        public string Update()
        {
            Check(Native.bxc_sign_update(handle));
            return Native.Text(Native.bxc_sign_warning(handle));
        }

        public void Flush() { Check(Native.bxc_sign_flush(handle)); }

        public void Dispose()
        {
            Native.bxc_sign_free(handle);
            handle = IntPtr.Zero;
        }

        void Check(int result)
        {
            if (result != 0)
                throw new BxcException(Native.Text(Native.bxc_sign_error(handle)));
        }
    }
}

static class Weight
{
    const int PatienceMs = 250;

    static BlockingCollection<string> ReadLines()
    {
        var lines = new BlockingCollection<string>();

        new Thread(() => {
            for (string line; (line = Console.ReadLine()) != null;)
                lines.Add(line.Trim());
            lines.CompleteAdding();
        }) { IsBackground = true }.Start();
        return lines;
    }

    // An update sends at most once a second and never waits, so it is called between weights too:
    // that sends one that came too soon, and renews the area before it expires.
    static void ShowWeights(Bxc.Sign sign)
    {
        for (var lines = ReadLines(); !lines.IsCompleted;) {
            string line, problem;

            try {
                if (lines.TryTake(out line, PatienceMs) && line != "")
                    sign.Set("weight", line);
                problem = sign.Update();
            } catch (Bxc.BxcException error) {
                problem = error.Message; // the next update tries again
            }
            if (problem != "")
                Console.Error.WriteLine(problem);
        }
        sign.Flush();
    }

    static int Main(string[] arguments)
    {
        if (arguments.Length != 2) {
            Console.Error.WriteLine("usage: Weight FILE.led TARGET");
            return 2;
        }
        try {
            using (var content = new Bxc.Content())
            using (var sign = new Bxc.Sign()) {
                content.Compile(arguments[0]);
                sign.Open(arguments[1]);
                sign.Upload(content);
                sign.Show(content);
                ShowWeights(sign);
            }
            return 0;
        } catch (Bxc.BxcException error) {
            Console.Error.WriteLine(error.Message);
            return 1;
        }
    }
}
